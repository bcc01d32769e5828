// Formulas in muparser's syntax, with the constant `pi`. Everything here throws InputError.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "shoal/grid.hpp"

namespace shoal {

/// The mean over each cell of a formula in x and y, by Gauss quadrature on 4 x 4 points.
/// Where the formula is constant over a cell, the mean is that constant exactly.
std::vector<double> cell_means(const std::string& formula, const Grid& grid);

/// A formula in t.
std::function<double(double)> function_of_time(const std::string& formula);

}  // namespace shoal
