// The edges at which the terrain ends, and which boundary each belongs to.
#pragma once

#include <vector>

#include "forcing/characteristics.hpp"
#include "layout/tiling.hpp"
#include "shoal/forcing.hpp"

namespace shoal {

inline bool across_x(Edge edge) { return edge == Edge::west || edge == Edge::east; }
/// +1 if outwards is towards +x or +y.
inline int outward(Edge edge) { return edge == Edge::west || edge == Edge::south ? -1 : 1; }
const char* name_of(Side side);

struct Face {
  int column = 0, row = 0;  ///< the cell inside
  Edge edge = Edge::west;
  bool on_rim = false;  ///< the grid ends here; otherwise nodata lies beyond
  std::size_t part = 0;
  double length = 0, spacing = 0;  ///< the cell's size along and across the edge
  double bed = 0, manning = 0;
  double unevenness = 0;  ///< the greatest step of the bed on the way in
  double rise = 0;        ///< of the bed from cell to cell on the way out
  double facing = 1;      ///< the cosine between the edge and the outline whose stair it is part of
  Column initial;
};

/// The water of a tile's cell, as one of its edges sees it.
Column water_at(const Tile& tile, int i, int j, Edge edge, double dry_depth);

/// The four sides, then the parts that are laid over them.
std::vector<BoundaryPart> parts_of(const Boundaries& boundaries);

/// The faces of the parts that are not walls, on all ranks, from the south-west. The bed's halos must be
/// filled.
std::vector<Face> find_faces(const Tiling& tiling, const std::vector<BoundaryPart>& parts, double manning,
                             double dry_depth);

}  // namespace shoal
