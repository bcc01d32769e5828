#pragma once

#include "case/entry.hpp"
#include "shoal/setup.hpp"

namespace shoal {

/// A number, [[time, value], ...], a table's path, { file = ... } or { formula = ... }.
Series read_series(const Entry& entry);

/// The [boundary] table.
Boundaries read_boundaries(const Entry& entry);

}  // namespace shoal
