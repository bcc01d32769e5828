#pragma once

#include <optional>

#include "case/entry.hpp"
#include "io/raster.hpp"

namespace shoal {

struct PlacedGrid {
  Grid grid;
  Crs crs;
};

/// The [grid] table. What it leaves out comes from the bed's raster.
PlacedGrid read_grid(const Entry& entry, const std::optional<Raster>& bed);

}  // namespace shoal
