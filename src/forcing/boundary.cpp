#include "forcing/boundary.hpp"

#include <algorithm>
#include <cmath>

#include "forcing/rim.hpp"

namespace shoal {

const Boundary& boundary_at(const Boundaries& boundaries, Edge edge) {
  return *PerEdge<const Boundary*>{
      {&boundaries.west, &boundaries.east, &boundaries.south, &boundaries.north}}[edge];
}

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

Openings::Openings(const Boundaries& boundaries, Tiling& tiling, const Parameters& parameters) {
  for (const Edge edge : all_edges) {
    if (halo_sources(boundaries)[edge] != Beyond::repeat) continue;
    openings_.emplace_back(edge, boundary_at(boundaries, edge), tiling, parameters);
  }
}

double Openings::limit_step(double time, double longest) const {
  double dt = longest;
  for (const Opening& opening : openings_) dt = std::min(dt, opening.limit_step(time, longest));
  return dt;
}

void Openings::prepare(const Tiling& tiling, double time, double dt) {
  for (Opening& opening : openings_) opening.prepare(tiling, time, dt);
}

void Openings::amend_terrain(const Tiling& tiling, Tile& tile) const {
  for (const Opening& opening : openings_) opening.amend_terrain(tiling, tile);
  join_corners(tile, tile.bed, -HUGE_VAL);
}

void Openings::amend_water(const Tiling& tiling, Tile& tile) const {
  for (const Opening& opening : openings_) opening.amend_water(tiling, tile);
  join_corners(tile, tile.depth, 0);
  join_corners(tile, tile.discharge_x, -HUGE_VAL);
  join_corners(tile, tile.discharge_y, -HUGE_VAL);
}

/// Where two openings meet, the corner of the halo takes what both add to the corner cell. That favours
/// neither axis, and keeps a flow along one of them the same across the other.
void Openings::join_corners(Tile& tile, Plane<double>& plane, double least) const {
  for (const Opening& side : openings_) {
    for (const Opening& end : openings_) {
      if (!across_x(side.edge()) || across_x(end.edge()) || !tile.outer[side.edge()] ||
          !tile.outer[end.edge()])
        continue;
      const Rim x(tile, side.edge());
      const Rim y(tile, end.edge());
      const double* row = plane[y.line(0)];
      for (int up = 1; up <= halo; ++up) {
        double* ghosts = plane[y.line(up)];
        for (int out = 1; out <= halo; ++out) {
          ghosts[x.line(out)] = std::max(ghosts[x.line(0)] + row[x.line(out)] - row[x.line(0)], least);
        }
      }
    }
  }
}

}  // namespace shoal
