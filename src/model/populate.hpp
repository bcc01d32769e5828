#pragma once

#include "subgrid/build.hpp"

namespace shoal {

/// Gives this rank's tiles their terrain and initial water. Unless `keep_solid`, a tile that is all wall gets
/// no planes. Of subgrid terrain, it tells `on_progress` the share that is done, and returns the outlines.
/// Throws InputError.
std::vector<CellOutline> populate(Tiling& tiling, const Setup& setup, bool keep_solid, int threads,
                                  const std::function<void(double)>& on_progress);

}  // namespace shoal
