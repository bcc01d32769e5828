#include "model/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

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
  p.dx = grid.cell_width;
  p.dy = grid.cell_height;
  p.gravity = setup.physics.gravity;
  p.friction = has_friction(setup.physics.manning);
  p.manning = setup.physics.manning.is_uniform() ? setup.physics.manning[0] : 0;
  p.wet_depth = setup.wet_depth;
  // The paper's ε_v = Δx / L, which it compares with a depth in metres.
  p.thin_depth = 1.0 / std::max(grid.columns, grid.rows);
  return p;
}

/// A power of two that every bed and depth under the initial level can resolve.
double level_quantum(const Setup& setup) {
  double largest = 0;
  for (std::size_t cell = 0; setup.initial.level && cell < setup.grid.cells(); ++cell) {
    const double level = (*setup.initial.level)[cell];
    const double bed = setup.terrain.bed[cell];
    if (level > bed) largest = std::max({largest, std::abs(bed), level - bed});
  }
  return std::nextafter(largest, HUGE_VAL) - largest;
}

struct Ground {
  double bed, depth;
};

/// Rounding would leave a lake's depth + bed uneven in the last bit, which is enough to stir it. Moving the
/// level and the bed by as much makes the sum exact.
Ground initial_ground(const Initial& initial, std::size_t cell, double bed, double quantum) {
  if (initial.depth) return {bed, (*initial.depth)[cell]};
  if (!initial.level || !((*initial.level)[cell] > bed)) return {bed, 0};
  const double level = (*initial.level)[cell] - std::remainder((*initial.level)[cell], quantum);
  const double depth = std::max(level - bed, 0.0);
  return {depth > 0 ? level - depth : bed, depth};
}

double initial_discharge(const std::optional<Field>& discharge, const std::optional<Field>& velocity,
                         std::size_t cell, double depth) {
  if (discharge) return (*discharge)[cell];
  return velocity ? (*velocity)[cell] * depth : 0;
}

void fill(Tile& tile, const Setup& setup, double quantum) {
  const Initial& initial = setup.initial;
  for (int j = halo; j < tile.height() - halo; ++j) {
    for (int i = halo; i < tile.width() - halo; ++i) {
      const std::size_t cell = setup.grid.index(tile.window.column + i - halo, tile.window.row + j - halo);
      if (std::isnan(setup.terrain.bed[cell])) continue;
      if (tile.solid()) Tiling::allocate(tile, !setup.physics.manning.is_uniform());
      const auto [bed, h] = initial_ground(initial, cell, setup.terrain.bed[cell], quantum);
      tile.bed[j][i] = bed;
      tile.depth[j][i] = h;
      if (!tile.manning.empty()) tile.manning[j][i] = setup.physics.manning[cell];
      if (h <= setup.numerics.dry_depth) continue;
      tile.discharge_x[j][i] = initial_discharge(initial.discharge_x, initial.velocity_x, cell, h);
      tile.discharge_y[j][i] = initial_discharge(initial.discharge_y, initial.velocity_y, cell, h);
    }
  }
}

Tiling tiles_of(const Setup& setup, std::optional<TileShape> shape) {
  validate(setup);
  Tiling tiling(setup.grid, halo_sources(setup.boundary), shape.value_or(default_tile_shape(setup.grid)));
  const double quantum = level_quantum(setup);
  for (Tile& tile : tiling.tiles()) fill(tile, setup, quantum);
  return tiling;
}

}  // namespace

Model::Model(const Setup& setup, std::optional<TileShape> shape) : Model(setup, tiles_of(setup, shape)) {}

Model::Model(const Setup& setup, Tiling tiling)
    : openings_(setup.boundary, tiling, parameters_of(setup)),
      engine_(std::move(tiling), parameters_of(setup), setup.threads,
              [this](const Tiling& all, Tile& tile) { openings_.amend_terrain(all, tile); }),
      initial_volume_(engine_.volume()) {}

double Model::next_step(double until) const {
  throw_if_failed();
  if (!(until >= time_)) {
    throw InputError(fmt::format("cannot step to t = {} s from t = {} s; give a later time", until, time_));
  }
  constexpr double idle_step = 1;
  double dt = until - time_;
  if (engine_.rate() > 0) dt = std::min(dt, 1 / engine_.rate());
  return openings_.limit_step(time_, std::isinf(dt) ? idle_step : dt);
}

double Model::step(double until) {
  const double dt = next_step(until);
  if (dt == 0) return 0;
  const double end_time = dt == until - time_ ? until : std::min(time_ + dt, until);
  openings_.prepare(engine_.tiling(), time_, dt);
  engine_.step(dt, end_time, [this](const Tiling& all, Tile& tile) { openings_.amend_water(all, tile); });
  time_ = end_time;
  ++steps_;
  throw_if_failed();
  return dt;
}

void Model::throw_if_failed() const {
  const Tile* tile = engine_.failed_tile();
  if (tile == nullptr) return;
  const auto fastest_wave = [&](int i, int j) {
    const double h = tile->depth[j][i];
    if (h <= engine_.parameters().numerics.dry_depth) return 0.0;
    const double speed = std::hypot(tile->discharge_x[j][i], tile->discharge_y[j][i]) / h +
                         std::sqrt(engine_.parameters().gravity * h);
    return std::isnan(speed) ? HUGE_VAL : speed;
  };
  std::pair worst(halo, halo);
  for (int j = halo; j < tile->height() - halo; ++j) {
    for (int i = halo; i < tile->width() - halo; ++i) {
      if (fastest_wave(i, j) > fastest_wave(worst.first, worst.second)) worst = {i, j};
    }
  }
  const auto [i, j] = worst;
  const int column = tile->window.column + i - halo;
  const int row = tile->window.row + j - halo;
  const Grid& grid = engine_.tiling().grid();
  const double h = tile->depth[j][i];
  throw NumericalError(
      fmt::format(
          "numerical failure at t = {:.10g} s in the cell at column {}, row {} (x = {:.10g}, y = {:.10g}): "
          "depth {:g} m, velocity ({:g}, {:g}) m/s; {}",
          time_, column, row, grid.x(column), grid.y(row), h, tile->discharge_x[j][i] / h,
          tile->discharge_y[j][i] / h,
          steps_ == 0 ? "check the initial state there"
                      : "check the input near it, lower numerics.cfl, or use the hybrid scheme"),
      column, row, time_);
}

}  // namespace shoal
