#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "io/stored.hpp"

namespace shoal {

/// Writes a north-up GeoTIFF from strips of the grid, with NaN as nodata. Throws OutputError.
void write_geotiff(const std::filesystem::path& path, const Storage& storage, const std::string& description,
                   const std::string& unit, const std::function<std::vector<double>(const Window&)>& read);

}  // namespace shoal
