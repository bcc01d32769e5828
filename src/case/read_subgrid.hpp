#pragma once

#include <optional>

#include "case/context.hpp"

namespace shoal {

/// The pixels that `grid.subgrid` asks for under the context's grid, if any.
std::optional<Grid> read_subgrid(const Entry& entry, const Entry& bed, Context& context);

/// For a case without it: what to say of the ridges and channels that its cells lose. This reads the bed
/// again, and so repeats its warnings.
std::vector<std::string> lost_features(const Entry& bed, Context context);

}  // namespace shoal
