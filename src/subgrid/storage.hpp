// What a cell holds.
#pragma once

#include "subgrid/basin.hpp"

namespace shoal {

/// The cell's bands. A cell that a stream only clips would be flushed several times in a step, so it holds at
/// least a fifth of what a channel through its second largest edge would. That excess vanishes as the cell
/// fills.
Bands storage_of(const Basin& basin, const PerEdge<const Bands*>& edges);

/// The level of a cell whose pixels start at these levels, row after row; NaN if it is dry. Pixels behind a
/// ridge take the level of the seed.
double initial_level(const Basin& basin, const Bands& storage, const std::vector<double>& levels);

}  // namespace shoal
