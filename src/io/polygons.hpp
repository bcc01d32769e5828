// Which cells a polygon covers: those whose centre lies in it.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "io/crs.hpp"

namespace shoal {

/// 1 in each covered cell and 0 in the others.
using Cover = std::vector<unsigned char>;

Cover cover(const Grid& grid, const std::vector<std::pair<double, double>>& corners);

/// All polygons of a vector file, converted to the grid's system. `layer` may be empty if the file has only
/// one. Throws InputError.
Cover cover(const Grid& grid, const Crs& crs, const std::filesystem::path& path, const std::string& layer,
            const std::function<void(const std::string&)>& warn);

}  // namespace shoal
