#pragma once

#include <vector>

#include "engine/engine.hpp"
#include "shoal/simulation.hpp"

namespace shoal {

/// A quantity over a block of the grid. Throws InputError if the block sticks out.
std::vector<double> observe(const Engine& engine, Quantity quantity, const Window& window);

}  // namespace shoal
