#include "forcing/opening.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "forcing/rim.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

/// Calls visit(rim, along) for each cell on an edge of the domain that is not in a solid tile.
template <class Visit>
void for_edge_cells(const Tiling& tiling, Edge edge, const Visit& visit) {
  for (const Tile& tile : tiling.tiles()) {
    if (tile.solid() || !tile.outer[edge]) continue;
    const Rim rim(tile, edge);
    for (int along = halo; along < rim.length() - halo; ++along) visit(rim, along);
  }
}

}  // namespace

Opening::Opening(Edge edge, Boundary boundary, Tiling& tiling, const Parameters& parameters)
    : edge_(edge),
      boundary_(std::move(boundary)),
      parameters_(parameters),
      cells_(across_x(edge) ? tiling.grid().rows : tiling.grid().columns) {
  std::vector<double> bed(cells_.size(), wall_bed);
  const int cells_across = across_x(edge) ? tiling.grid().columns : tiling.grid().rows;
  for_edge_cells(tiling, edge, [&](const auto& rim, int along) {
    Cell& cell = cells_[rim.position(along)];
    bed[rim.position(along)] = rim.bed(along);
    cell.initial = rim.water(along, parameters.numerics.dry_depth);
    for (int in = 1; in < std::min(halo + 1, cells_across); ++in) {
      cell.unevenness = std::max(cell.unevenness, std::abs(rim.bed(along, -in) - rim.bed(along, 1 - in)));
    }
    // Only a slope that the last three cells agree on. A wave must arrive over the depth that it was given
    // for.
    if (cells_across >= 3 && cell.unevenness < wall_bed / 2 && type() != BoundaryType::wave) {
      const double outer = rim.bed(along) - rim.bed(along, -1);
      const double inner = rim.bed(along, -1) - rim.bed(along, -2);
      cell.rise = std::clamp(outer, std::min(inner, 0.0), std::max(inner, 0.0));
    }
    deepest_ = std::max(deepest_, cell.initial.h);
    if (cell.unevenness == 0) return;
    fastest_held_ =
        std::max(fastest_held_, std::abs(cell.initial.u) + std::sqrt(parameters.gravity * cell.initial.h));
  });
  section_ = Section(std::move(bed), across_x(edge) ? parameters.dy : parameters.dx, parameters.gravity);
  const bool driven = type() != BoundaryType::open;
  if (driven && section_.closed()) {
    throw InputError(
        fmt::format("boundary.{} lies wholly on nodata, so no water can cross it; crop the grid to the "
                    "terrain",
                    name_of(edge)));
  }
  for (Tile& tile : tiling.tiles())
    tile.forced = tile.forced || (tile.outer[edge] && (driven || fastest_held_ > 0));
}

double Opening::checked(double value, const char* key, double time) const {
  constexpr double absurd = 1e12;
  if (std::abs(value) < absurd) return value;
  throw InputError(fmt::format("boundary.{}.{} is {} at t = {:g} s; give a real value for every time",
                               name_of(edge_), key, value, time));
}

double Opening::fastest_wave(double from, double to) const {
  const double g = parameters_.gravity;
  if (type() == BoundaryType::open) return fastest_held_;
  if (type() == BoundaryType::discharge) {
    const double discharge = std::max(checked(boundary_.discharge.maximum(from, to), "discharge", from), 0.0);
    const double h = section_.critical_level(discharge) - section_.lowest();
    const double jet = boundary_.depth ? checked((*boundary_.depth)(from), "depth", from) : h;
    if (jet <= 0 || jet >= h) return 2 * std::sqrt(g * h);
    const std::vector<double> q = section_.share(discharge, section_.lowest() + jet);
    return *std::max_element(q.begin(), q.end()) / jet + std::sqrt(g * jet);
  }
  const double h =
      std::max(checked(boundary_.level.maximum(from, to), "level", from) - section_.lowest(), 0.0);
  return std::abs(incoming_wave(g, h, deepest_).u) + std::sqrt(g * h);
}

double Opening::limit_step(double time, double longest) const {
  const double reach = std::min(parameters_.cfl, 0.5) * (across_x(edge_) ? parameters_.dx : parameters_.dy);
  if (type() != BoundaryType::open) {
    // Over dry land the step would be unbounded, and could pass over a pulse in a formula. This is the speed
    // of a wave in a millimetre of water.
    longest = std::min(longest, reach / std::sqrt(parameters_.gravity * 1e-3));
  }
  // A surge may be far off. Halving closes in on it without crawling through the wait.
  while (true) {
    const double allowed = reach / fastest_wave(time, time + longest);
    if (allowed >= longest) return longest;
    if (allowed >= longest / 2) return allowed;
    longest /= 2;
  }
}

void Opening::prepare(const Tiling& tiling, double time, double dt) {
  if (type() == BoundaryType::level) level_.fill(checked(boundary_.level(time + dt / 2), "level", time));
  if (type() == BoundaryType::wave) {
    // The halo holds the part of the wave that is yet to arrive, which keeps its entry second order.
    // Where the sea is too shallow to carry the wave there is no such part.
    const bool carried = deepest_ > 0 && boundary_.level(time) - section_.lowest() < 2 * deepest_;
    const double spacing = across_x(edge_) ? parameters_.dx : parameters_.dy;
    const double lead = spacing / std::sqrt(parameters_.gravity * deepest_);
    for (int k = 0; k < halo; ++k) {
      level_[k] = checked(boundary_.level(time + (carried ? (k + 0.5) * lead : dt / 2)), "level", time);
    }
  }
  if (type() == BoundaryType::discharge) {
    const double discharge = checked(boundary_.discharge.mean(time, time + dt), "discharge", time);
    double depth_sum = 0;
    for_edge_cells(tiling, edge_, [&](const auto& rim, int along) { depth_sum += rim.water(along, 0).h; });
    const double critical = section_.critical_level(discharge);
    const double jet = boundary_.depth ? (*boundary_.depth)(time) : 0;
    jet_ = jet > 0 && section_.lowest() + jet < critical;
    level_.fill(jet_ ? section_.lowest() + jet : std::max(section_.level_holding(depth_sum), critical));
    discharge_ = section_.share(discharge, level_[0]);
  }
}

Column Opening::beyond_open(const Column& inside, const Cell& cell) const {
  // A plain copy lets a wave run along the edge undisturbed. But where the bed steps, the copy carries more
  // water than the cells can pass on, and the flow feeds itself. So it leans towards the water that was there
  // at the start, faster than that can grow.
  constexpr double margin = 4;
  const double lean = cell.unevenness > 0 ? std::min(margin * cell.unevenness / inside.h, 1.0) : 0;
  const Column held = meeting(parameters_.gravity, inside, cell.initial);
  return {std::lerp(inside.h, held.h, lean), std::lerp(inside.u, held.u, lean),
          std::lerp(inside.v, held.v, lean)};
}

const Cuts& Opening::cuts(const Tiling& tiling) const {
  return across_x(edge_) ? tiling.rows() : tiling.columns();
}

double Opening::level_rise(const Column& water, double bed_rise, double manning) const {
  // Still water lies level, and water that is fast or held back by friction lies parallel to the bed.
  if (bed_rise == 0 || water.h <= 0) return 0;
  const double spacing = across_x(edge_) ? parameters_.dx : parameters_.dy;
  const double friction =
      -spacing * manning * manning * water.u * std::abs(water.u) / (water.h * std::cbrt(water.h));
  const double froude2 = water.u * water.u / (parameters_.gravity * water.h);
  return bed_rise * std::min(std::max(friction / bed_rise, froude2), 1.0);
}

void Opening::amend_terrain(const Tiling& tiling, Tile& tile) const {
  if (!tile.outer[edge_]) return;
  const Rim rim(tile, edge_);
  for (int along = 0; along < rim.length(); ++along) {
    const double rise = cells_[cuts(tiling).fold(rim.position(along)).line].rise;
    for (int out = 1; out <= halo; ++out) rim.bed(along, out) = rim.bed(along) + out * rise;
  }
}

void Opening::amend_water(const Tiling& tiling, Tile& tile) const {
  if (!tile.outer[edge_]) return;
  const double g = parameters_.gravity;
  const Rim rim(tile, edge_);
  for (int along = 0; along < rim.length(); ++along) {
    if (rim.bed(along) >= wall_bed) continue;
    const Cuts::Source source = cuts(tiling).fold(rim.position(along));
    Cell cell = cells_[source.line];
    if (source.mirrored) cell.initial.v = -cell.initial.v;
    const Column inside = rim.water(along, parameters_.numerics.dry_depth);
    const double manning = rim.manning(along, parameters_.manning);
    const auto depth = [&](double level) { return std::max(level - rim.bed(along), 0.0); };
    double& flux = tile.fixed_flux[edge_][along];

    // The water that the edge asks for, standing on the last cell's bed.
    Column water;
    if (type() == BoundaryType::level) {
      water = at_depth(g, inside, depth(level_[0] - level_rise(inside, cell.rise, manning) / 2));
    }
    if (type() == BoundaryType::discharge) {
      water = at_discharge(g, inside, discharge_[source.line], jet_ ? depth(level_[0]) : 0);
      flux = rim.outward() * std::min(-discharge_[source.line], water.h * std::abs(water.u));
    }
    if (type() == BoundaryType::open) {
      water = beyond_open(inside, cell);
      // Land that started dry has no water beyond it to feed a backflow.
      const bool shut = cell.initial.h == 0 && inside.u < 0;
      if (shut) water = {inside.h, -inside.u, inside.v};
      flux = shut ? 0 : std::nan("");
    }
    const double deepening = water.h > 0 ? level_rise(water, cell.rise, manning) - cell.rise : 0;
    for (int out = 1; out <= halo; ++out) {
      if (type() == BoundaryType::wave)
        water = meeting(g, inside, incoming_wave(g, depth(level_[out - 1]), cell.initial.h));
      rim.set(along, out, {std::max(water.h + out * deepening, 0.0), water.u, water.v});
    }
  }
}

}  // namespace shoal
