#pragma once

#include "shoal/setup.hpp"

namespace shoal {

/// Throws InputError, naming the member as the case file does, unless a simulation can start from this.
/// Fields are checked later, as they are read.
void validate(const Setup& setup);
void validate(const Grid& grid);
void validate(const Numerics& numerics);

}  // namespace shoal
