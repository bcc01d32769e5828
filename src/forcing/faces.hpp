// The edges at which the terrain ends, and which boundary each belongs to.
#pragma once

#include <vector>

#include "forcing/characteristics.hpp"
#include "shoal/forcing.hpp"
#include "subgrid/build.hpp"

namespace shoal {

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

  // With subgrid terrain:
  Bands section{};       ///< of the pixels at which the ground ends, from `bed`
  bool closing = true;   ///< no ground lies in the cell beyond
  double relief = 0;     ///< see table::relief
  double low_rise = 0;   ///< as `rise`, of the cells' lowest ground
  double catchment = 0;  ///< see Outline
  double initial_level = 0;
};

/// The water of a tile's cell, as one of its edges sees it.
Column water_at(const Tile& tile, int i, int j, Edge edge, double dry_depth);

/// The four sides, then the parts that are laid over them.
std::vector<BoundaryPart> parts_of(const Boundaries& boundaries);

/// The faces of the parts that are not walls, on all ranks, from the south-west. The bed's halos must be
/// filled. With subgrid terrain they are among this rank's outlines.
std::vector<Face> find_faces(const Tiling& tiling, const std::vector<BoundaryPart>& parts,
                             const std::vector<CellOutline>& outlines, double manning, double dry_depth);

}  // namespace shoal
