#pragma once

#include <cstddef>
#include <filesystem>

namespace shoal {

/// GDAL reads a word in an ESRI ASCII grid as 0, and ignores surplus values. This throws InputError for both.
void check_text_grid(const std::filesystem::path& path, std::size_t cells);

}  // namespace shoal
