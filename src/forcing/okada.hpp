// The lift of the ground over a fault, from Y. Okada, "Surface deformation due to shear and tensile faults in
// a half-space" (1985), for a Poisson's ratio of ¼.
#pragma once

#include <vector>

#include "shoal/forcing.hpp"

namespace shoal {

/// Throws InputError, naming the member, unless the fault lies whole in the ground.
void validate(const Fault& fault);

/// The mean over each cell of a block of the grid. /// `blur` may give each cell a length over which the lift
/// is smoothed, as a standard deviation.
std::vector<double> uplift(const std::vector<Fault>& faults, const Grid& grid, const Window& window,
                           const std::vector<double>& blur = {});

}  // namespace shoal
