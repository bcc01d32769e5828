#pragma once

#include <filesystem>

#include "io/common/crs.hpp"

namespace shoal {

/// Gives a NetCDF variable the attributes by which CF describes a system, if it has any. GDAL tells them only
/// by writing a file, so this makes and removes `scratch`.
void copy_grid_mapping(const Crs& crs, const std::filesystem::path& scratch, int file, int variable);

}  // namespace shoal
