// A field's values in one tile, checked as they are read.
#pragma once

#include <string_view>
#include <vector>

#include "basics/demand.hpp"
#include "layout/tile.hpp"

namespace shoal {

/// The values in the tile's own cells, and 0 in its walls once it has a bed. Throws InputError, naming the
/// key and the cell, at any other that fails the demand.
std::vector<double> read_checked(const Field& field, std::string_view key, const Demand& demand,
                                 const Grid& grid, const Tile& tile);

Plane<double> plane_of(const std::vector<double>& values, const Window& window);

}  // namespace shoal
