// A case in plain words, for `shoal check`.
#pragma once

#include <string>

#include "case/case.hpp"
#include "model/model.hpp"

namespace shoal {

std::string describe(const Grid& grid);
std::string describe(const Case& input, const Model& model);

}  // namespace shoal
