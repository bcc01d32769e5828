#include "forcing/boundary.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "forcing/characteristics.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

bool across_x(Edge edge) { return edge == Edge::west || edge == Edge::east; }

/// A tile's cells along one of its edges. `along` counts from the halo's corner, and `out` from the tile's
/// last own cell, so that 1 to 3 are the halo.
class Rim {
 public:
  Rim(Tile& tile, Edge edge)
      : tile_(tile),
        x_(across_x(edge)),
        outward_(edge == Edge::west || edge == Edge::south ? -1 : 1),
        last_(outward_ < 0 ? halo : (x_ ? tile.width() : tile.height()) - halo - 1) {}

  [[nodiscard]] int length() const { return x_ ? tile_.height() : tile_.width(); }
  /// The row or column of the grid.
  [[nodiscard]] int position(int along) const {
    return along - halo + (x_ ? tile_.window.row : tile_.window.column);
  }
  [[nodiscard]] double bed(int along) const { return at(tile_.bed, along, 0); }
  [[nodiscard]] double depth(int along) const { return at(tile_.depth, along, 0); }
  [[nodiscard]] double outward_discharge(int along) const { return outward_ * at(normal(), along, 0); }
  [[nodiscard]] double tangential_discharge(int along) const { return at(tangential(), along, 0); }

  void set(int along, int out, Column water, double tangential_velocity) const {
    at(tile_.depth, along, out) = water.h;
    at(normal(), along, out) = outward_ * water.h * water.u;
    at(tangential(), along, out) = water.h * tangential_velocity;
  }

 private:
  [[nodiscard]] Plane<double>& normal() const { return x_ ? tile_.discharge_x : tile_.discharge_y; }
  [[nodiscard]] Plane<double>& tangential() const { return x_ ? tile_.discharge_y : tile_.discharge_x; }
  [[nodiscard]] double& at(Plane<double>& plane, int along, int out) const {
    const int line = last_ + outward_ * out;
    return x_ ? plane[along][line] : plane[line][along];
  }

  Tile& tile_;
  bool x_;
  int outward_;
  int last_;
};

/// Water that enters brings no flow along the edge. The change is gradual, to spare a wave's weak backwash.
double carried_share(double g, Column water) {
  constexpr double clear_inflow = 0.1;  // Froude number
  return water.h > 0 ? std::clamp(1 + water.u / (clear_inflow * std::sqrt(g * water.h)), 0.0, 1.0) : 0;
}

}  // namespace

const Boundary& boundary_at(const Boundaries& boundaries, Edge edge) {
  return *PerEdge<const Boundary*>{
      {&boundaries.west, &boundaries.east, &boundaries.south, &boundaries.north}}[edge];
}

const char* name_of(Edge edge) { return PerEdge<const char*>{{"west", "east", "south", "north"}}[edge]; }

PerEdge<Beyond> halo_sources(const Boundaries& boundaries) {
  PerEdge<Beyond> result;
  for (const Edge edge : all_edges) {
    const BoundaryType type = boundary_at(boundaries, edge).type;
    result[edge] = Beyond::repeat;
    if (type == BoundaryType::wall) result[edge] = Beyond::mirror;
    if (type == BoundaryType::periodic) result[edge] = Beyond::wrap;
  }
  return result;
}

BoundaryForcing::BoundaryForcing(const Boundaries& boundaries, Tiling& tiling, const Parameters& parameters)
    : parameters_(parameters) {
  for (const Edge edge : all_edges) {
    Side& side = sides_[edge];
    side.boundary = boundary_at(boundaries, edge);
    side.spacing = across_x(edge) ? parameters.dx : parameters.dy;
    side.still_depth.resize(across_x(edge) ? tiling.grid().rows : tiling.grid().columns);
    for (Tile& tile : tiling.tiles()) {
      if (tile.solid() || !tile.outer[edge]) continue;
      tile.forced = tile.forced || side.boundary.type == BoundaryType::wave;
      const Rim rim(tile, edge);
      for (int along = halo; along < rim.length() - halo; ++along) {
        side.still_depth[rim.position(along)] = rim.depth(along);
        side.lowest_bed = std::min(side.lowest_bed, rim.bed(along));
        side.deepest = std::max(side.deepest, rim.depth(along));
      }
    }
  }
}

double BoundaryForcing::level_at(Edge edge, double time) const {
  const double level = sides_[edge].boundary.level(time);
  if (std::abs(level) < absurd_speed * absurd_speed / parameters_.gravity) return level;
  throw InputError(fmt::format("boundary.{}.level is {} at t = {:g} s; give a level in metres for every time",
                               name_of(edge), level, time));
}

double BoundaryForcing::limit_step(double time, double longest) const {
  const double g = parameters_.gravity;
  const double reach = std::min(parameters_.numerics.cfl, 0.5) * std::min(parameters_.dx, parameters_.dy);
  for (const Edge edge : all_edges) {
    const Side& side = sides_[edge];
    if (side.boundary.type != BoundaryType::wave) continue;
    const auto crossing_time = [&](double level) {
      const Column wave = incoming_wave(g, std::max(level - side.lowest_bed, 0.0), side.deepest);
      return reach / (std::abs(wave.u) + std::sqrt(g * wave.h));
    };
    longest = std::min(longest, crossing_time(level_at(edge, time)));
    // The crest may be far off. Halving closes in on it without crawling through the wait.
    while (true) {
      const double allowed = crossing_time(side.boundary.level.maximum(time, time + longest));
      if (!(allowed < longest)) break;
      longest = std::max(allowed, longest / 2);
    }
  }
  return longest;
}

void BoundaryForcing::prepare(double time) {
  for (const Edge edge : all_edges) {
    Side& side = sides_[edge];
    if (side.boundary.type != BoundaryType::wave) continue;
    // The halo holds the part of the wave that is yet to arrive, which keeps its entry second order.
    // Where the sea is too shallow to carry the wave there is no such part.
    const bool carried = level_at(edge, time) - side.lowest_bed < 2 * side.deepest;
    const double lead =
        carried && side.deepest > 0 ? side.spacing / std::sqrt(parameters_.gravity * side.deepest) : 0;
    for (int k = 0; k < halo; ++k) side.level[k] = level_at(edge, time + (k + 0.5) * lead);
  }
}

void BoundaryForcing::amend_halo(const Tiling& tiling, Tile& tile) const {
  const double g = parameters_.gravity;
  // Open edges come last, so that at a corner they see what a driven edge has written.
  for (const BoundaryType type : {BoundaryType::wave, BoundaryType::open}) {
    for (const Edge edge : all_edges) {
      const Side& side = sides_[edge];
      if (!tile.outer[edge] || side.boundary.type != type) continue;
      const Cuts& cuts = across_x(edge) ? tiling.rows() : tiling.columns();
      const Rim rim(tile, edge);
      for (int along = 0; along < rim.length(); ++along) {
        if (rim.bed(along) >= wall_bed) continue;
        const double still_depth = side.still_depth[cuts.inside(rim.position(along))];
        const double h = rim.depth(along);
        const bool wet = h > parameters_.numerics.dry_depth;
        const Column inside = wet ? Column{h, rim.outward_discharge(along) / h} : Column{};
        const double v = wet ? rim.tangential_discharge(along) / h : 0;
        for (int out = 1; out <= halo; ++out) {
          if (type == BoundaryType::wave) {
            const double depth = std::max(side.level[out - 1] - rim.bed(along), 0.0);
            const Column water = meeting(g, inside, incoming_wave(g, depth, still_depth));
            rim.set(along, out, water, v * carried_share(g, water));
          } else if (still_depth <= 0 && inside.u < 0) {
            // Land that started dry has no water beyond it. A plain copy would feed a backflow for ever.
            rim.set(along, out, {h, -inside.u}, v);
            tile.fixed_flux[edge][along] = 0;
          } else {
            tile.fixed_flux[edge][along] = std::nan("");
          }
        }
      }
    }
  }
}

}  // namespace shoal
