#pragma once

#include "layout/tiling.hpp"
#include "shoal/setup.hpp"

namespace shoal {

/// Gives this rank's tiles their terrain and initial water. Unless `keep_solid`, a tile that is all wall gets
/// no planes. Throws InputError.
void populate(Tiling& tiling, const Setup& setup, bool keep_solid, int threads);

}  // namespace shoal
