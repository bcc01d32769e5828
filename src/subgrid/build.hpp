// From the pixels under a tile to its tables.
#pragma once

#include <functional>
#include <vector>

#include "layout/tiling.hpp"
#include "subgrid/passage.hpp"

namespace shoal {

/// An outline of the ground in one of a rank's cells. Its bands count from the cell's mean bed.
struct CellOutline {
  int column = 0, row = 0;
  Edge edge = Edge::west;
  Outline outline;
};

struct TileTables {
  part::Subgrid subgrid;
  /// In the tile's own cells. The bed is NaN in a wall, and n is that of deep water.
  std::vector<double> bed, manning;
  std::vector<double> level;  ///< the initial one; empty unless it was given and is not uniform
  std::vector<CellOutline> outlines;
};

/// Works a block of cells at a time, on all threads, and tells `done` of each block's share of the tile.
/// The halo comes from its own pixels too, and so is the same as in the tiles that own it.
TileTables build_tables(const PixelMap& map, const Setup& setup, const Tiling& tiling, const Tile& tile,
                        int threads, const std::function<void(double)>& done);

}  // namespace shoal
