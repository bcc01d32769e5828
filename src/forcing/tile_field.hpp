// A field's values in one tile, checked as they are read.
#pragma once

#include <cmath>
#include <string_view>
#include <vector>

#include "layout/tile.hpp"
#include "shoal/field.hpp"

namespace shoal {

/// What a value must be, and what to say if it is not.
struct Demand {
  bool (*holds)(double);
  const char* cure;
};

constexpr Demand any_finite = {[](double x) { return std::isfinite(x); }, "give a finite number"};
constexpr Demand not_negative = {[](double x) { return std::isfinite(x) && x >= 0; },
                                 "give a number of 0 or more"};

/// The values in the tile's own cells, and 0 in its walls once it has a bed. Throws InputError, naming the
/// key and the cell, at any other that fails the demand.
std::vector<double> read_checked(const Field& field, std::string_view key, const Demand& demand,
                                 const Grid& grid, const Tile& tile);

Plane<double> plane_of(const std::vector<double>& values, const Window& window);

}  // namespace shoal
