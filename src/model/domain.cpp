#include "model/domain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "model/amend.hpp"
#include "model/populate.hpp"
#include "model/validate.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

bool has_friction(const Field& manning) { return !manning.is_uniform() || manning[0] > 0; }

Parameters parameters_of(const Setup& setup) {
  const Grid& grid = setup.grid;
  Parameters p;
  p.numerics = setup.numerics;
  p.cfl = cfl_of(setup.numerics);
  const Metric metric(grid, {});
  p.dx = metric.dx();
  p.dy = metric.dy();
  p.sphere = grid.on_sphere();
  p.subgrid = setup.terrain.pixels.has_value();
  p.rotating = p.sphere || setup.physics.coriolis.value_or(0) != 0;
  p.debris = setup.debris;
  p.gravity = setup.physics.gravity;
  p.friction = has_friction(setup.physics.manning);
  p.manning = setup.physics.manning.is_uniform() ? setup.physics.manning[0] : 0;
  p.wet_depth = setup.wet_depth;
  // The paper's ε_v = Δx / L, which it compares with a depth in metres.
  p.thin_depth = 1.0 / std::max(grid.columns, grid.rows);
  return p;
}

Engine engine_of(const Setup& setup, const Arrangement& arrangement, std::vector<CellOutline>& outlines) {
  validate(setup);
  Tiling tiling({.grid = setup.grid,
                 .coriolis = setup.physics.coriolis,
                 .periodic_x = setup.boundary.west.type == BoundaryType::periodic,
                 .periodic_y = setup.boundary.south.type == BoundaryType::periodic,
                 .shape = arrangement.shape.value_or(default_tile_shape(setup.grid))},
                *arrangement.team);
  const int threads = setup.threads > 0 ? setup.threads : arrangement.team->cores();
  outlines = populate(tiling, setup, arrangement.keep_solid, threads, arrangement.on_progress);
  return {std::move(tiling), parameters_of(setup), threads};
}

/// Rough cells feed noise if the Coriolis force turns their water far in one step.
double longest_step_of(const Setup& setup, const Metric& metric) {
  const double f = std::max(std::abs(metric[0].coriolis), std::abs(metric[setup.grid.rows - 1].coriolis));
  return setup.terrain.pixels && f > 0 ? 0.2 / f : HUGE_VAL;
}

[[noreturn]] void report_failure(const Tile& tile, const Grid& grid, const Parameters& parameters,
                                 double time) {
  double fastest = -1;
  std::pair worst(halo, halo);
  for_own_cells(tile.window, [&](int i, int j, std::size_t) {
    const double h = tile.water.depth[j][i];
    if (h <= parameters.numerics.dry_depth) return;
    const double speed = std::hypot(tile.water.discharge_x.at(i, j), tile.water.discharge_y.at(i, j)) / h +
                         std::sqrt(parameters.gravity * h);
    if (fastest == HUGE_VAL || speed <= fastest) return;
    fastest = std::isnan(speed) ? HUGE_VAL : speed;
    worst = {i, j};
  });
  const auto [i, j] = worst;
  const int column = tile.window.column + i - halo;
  const int row = tile.window.row + j - halo;
  const double h = tile.water.depth[j][i];
  throw NumericalError(
      fmt::format(
          "numerical failure at t = {:.10g} s in the cell at column {}, row {} (x = {:.10g}, y = {:.10g}): "
          "depth {:g} m, velocity ({:g}, {:g}) m/s; {}",
          time, column, row, grid.x(column), grid.y(row), h, tile.water.discharge_x.at(i, j) / h,
          tile.water.discharge_y.at(i, j) / h,
          time == 0 ? "check the initial state there"
                    : "check the input near it, lower numerics.cfl, or use the hybrid scheme"),
      column, row, time);
}

}  // namespace

Domain::Domain(const Setup& setup, const Arrangement& arrangement) : Domain(setup, arrangement, {}) {}

Domain::Domain(const Setup& setup, const Arrangement& arrangement, std::vector<CellOutline>&& outlines)
    : engine_(engine_of(setup, arrangement, outlines)),
      openings_(setup.boundary, outlines, engine_.tiling(), engine_.parameters()),
      sources_(setup, engine_.tiling(), engine_.parameters()),
      sections_(setup.sections, engine_.tiling()),
      initial_volume_(engine_.volume()),
      longest_step_(longest_step_of(setup, engine_.tiling().metric())) {
  engine_.start([this](Tile& tile) { openings_.amend_terrain(tile); });
  sources_.advance(0);
}

double Domain::next_step(double until) const {
  throw_if_failed();
  if (!(until >= time_)) {
    throw InputError(fmt::format("cannot step to t = {} s from t = {} s; give a later time", until, time_));
  }
  // The step does not depend on `until` unless that cuts it short, so a run can be extended bit for bit.
  if (!free_step_) {
    const double longest =
        std::min(sources_.next_change() - time_,
                 engine_.rate() > 0 ? std::min(1 / engine_.rate(), longest_step_) : HUGE_VAL);
    free_step_ = std::min(openings_.limit_step(time_, longest), sources_.limit_step(time_, longest));
  }
  constexpr double idle_step = 1;
  const double dt = std::min(*free_step_, until - time_);
  return std::isinf(dt) ? idle_step : dt;
}

double Domain::step(double until) {
  const double dt = next_step(until);
  if (dt == 0) return 0;
  const double stop = std::min(until, sources_.next_change());
  const double end_time = dt == stop - time_ ? stop : std::min(time_ + dt, stop);
  openings_.prepare(time_, dt);
  engine_.step(dt, end_time, sources_.prepare(time_, dt),
               [this](Tile& tile) { openings_.amend_water(tile); });
  track_highest_levels(engine_);
  time_ = end_time;
  ++steps_;
  free_step_.reset();
  throw_if_failed();
  sources_.advance(time_);
  return dt;
}

void Domain::write(Quantity quantity, const std::vector<double>& values, const Window& window) {
  throw_if_failed();
  if (!amend(engine_, quantity, values, window, time_)) return;
  free_step_.reset();
  if (quantity == Quantity::bed) {
    engine_.fill_terrain_halos();
    openings_.follow_bed(engine_.parameters());
    sources_.survey_ground();
    engine_.start([this](Tile& tile) { openings_.amend_terrain(tile); });
  } else {
    engine_.survey_stirred();
  }
  track_highest_levels(engine_);
}

void Domain::set_rain(const Field& rate) {
  sources_.set_rain(rate, time_);
  free_step_.reset();
}

void Domain::resume(double time, std::int64_t steps, double initial_volume) {
  initial_volume_ = initial_volume;
  time_ = time;
  steps_ = steps;
  free_step_.reset();
  engine_.gather_surveys();
  sources_.advance(time);
}

void Domain::throw_if_failed() const {
  const Tile* tile = engine_.failed_tile();
  if (tile == nullptr) return;
  team().together([&] {
    if (tile->held()) report_failure(*tile, grid(), engine_.parameters(), time_);
  });
}

}  // namespace shoal
