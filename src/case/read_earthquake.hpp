#pragma once

#include "case/context.hpp"
#include "shoal/forcing.hpp"

namespace shoal {

/// The [earthquake] table.
Earthquake read_earthquake(const Entry& entry, Context& context);

}  // namespace shoal
