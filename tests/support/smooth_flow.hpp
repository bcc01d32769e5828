// A smooth periodic flow over a wavy bed, with a reference solution by another method.
#pragma once

#include "support/setups.hpp"

namespace shoal::test {

constexpr double smooth_flow_end = 0.05;

Setup smooth_flow(int cells);

/// Cell means of the depth at the end, for 50 or 100 cells a side. They come from eighth-order differences
/// on 200 x 200 points and classical Runge-Kutta.
Values smooth_flow_reference(int cells);

}  // namespace shoal::test
