#pragma once

#include <string>
#include <vector>

namespace shoal {

/// Runs the named cases, or all, and prints how they compare with what is known. Says whether every check
/// was met. Throws InputError for an unknown name, before it runs anything.
bool verify(const std::vector<std::string>& names, bool full, const std::vector<std::string>& overrides);

}  // namespace shoal
