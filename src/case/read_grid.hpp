#pragma once

#include <optional>

#include "case/context.hpp"

namespace shoal {

/// The [grid] table, into the context. What it leaves out comes from the bed's raster. Refuses a grid that so
/// many machines like this one could not hold.
void read_grid(const Entry& entry, const std::optional<Raster>& bed, int machines, Context& context);

}  // namespace shoal
