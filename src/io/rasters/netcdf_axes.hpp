#pragma once

#include <filesystem>
#include <string>

#include "io/rasters/pixels.hpp"

namespace shoal {

/// Completes the header of a NetCDF variable from its coordinates, which GDAL heeds only if they carry
/// certain names or attributes. The placement is for the lines in the file's own order. Throws InputError.
void read_netcdf_axes(const std::filesystem::path& path, const std::string& variable, Pixels::Header& header);

}  // namespace shoal
