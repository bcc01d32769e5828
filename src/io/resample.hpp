#pragma once

#include <vector>

#include "io/raster.hpp"

namespace shoal {

/// The raster's values on a grid: as they are where the cells coincide, averaged onto larger cells and
/// interpolated onto smaller ones. NaN where it has none. Throws InputError.
std::vector<double> resample(const Raster& raster, const Grid& grid, const Crs& crs);

}  // namespace shoal
