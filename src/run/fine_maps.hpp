#pragma once

#include "case/folder.hpp"
#include "model/domain.hpp"

namespace shoal {

/// The maps on the pixels of subgrid terrain. All ranks call it, and the leading one reads the pixels and
/// writes.
void write_fine_maps(const Folder& folder, Storage storage, const Setup& setup, const Domain& domain);

}  // namespace shoal
