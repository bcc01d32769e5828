#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace shoal {

/// The cure for an unknown name: the nearest known one, if any is near, and the list of them all.
std::string suggest(std::string_view name, const std::vector<std::string_view>& known);

}  // namespace shoal
