// What the tests of properties share.
#pragma once

#include <functional>

#include "layout/tiling.hpp"
#include "support/setups.hpp"

namespace shoal::test {

/// Checks a property of inputs drawn from a seeded generator.
void check(const std::function<void(Random&)>& property);

void take_steps(Simulation& simulation, int steps);

/// The time, every quantity and the flow through each section, after some steps.
Values everything(const Setup& setup, TileShape shape, bool shortcuts, int steps);

}  // namespace shoal::test
