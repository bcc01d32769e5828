// The data that the page draws.
#pragma once

#include <nlohmann/json.hpp>
#include <vector>

#include "case/folder.hpp"

namespace shoal {

using Json = nlohmann::json;

/// The gauges with their errors, the sections and the history.
Json charts_of(const Folder& folder, const Json& summary);

/// The terrain, the frames and the maps, thinned until they take no more than `budget` bytes.
Json grids_of(const Folder& folder, double wet_depth, std::size_t budget);

/// Values in rows, rounded to a power of ten that leaves the largest at most `levels` steps, but no coarser
/// than `coarsest` if 32 bits allow. page/grids.js unpacks them.
Json packed(const std::vector<double>& values, int columns, double levels, double coarsest = HUGE_VAL);

}  // namespace shoal
