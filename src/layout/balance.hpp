// Which rank holds which tile.
#pragma once

#include <vector>

#include "layout/tiling.hpp"

namespace shoal {

/// An owner for each tile. The tiles are halved along their longer side again and again, which gives each
/// rank a compact share of the work.
std::vector<int> share_out(const std::vector<Tile>& tiles, const std::vector<double>& work, int ranks);

/// Moves tiles between ranks if that evens out the work of their last sweeps, and says whether it did.
bool rebalance(Tiling& tiling);

}  // namespace shoal
