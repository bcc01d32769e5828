// Fields in a case file: a number, a raster or a formula, or a list of these as layers.
#pragma once

#include <optional>

#include "case/entry.hpp"
#include "io/raster.hpp"
#include "shoal/setup.hpp"

namespace shoal {

struct FieldRules {
  /// The value in cells that no layer covers.
  double fallback = 0;
  /// Whether nodata in the first layer means the fallback too. If not it stays NaN, to be refused.
  bool gaps_allowed = true;
  /// Whether its values are heights, which some rasters give in feet.
  bool height = false;
};

Field read_field(const Entry& entry, const Grid& grid, const Crs& crs, const FieldRules& rules);

/// The first raster among a field's layers.
std::optional<Raster> first_raster(const Entry& entry);

}  // namespace shoal
