// What the values of a field must be.
#pragma once

#include <cmath>
#include <string_view>
#include <vector>

#include "basics/places.hpp"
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
// No planet has relief like this, so such a bed is an undeclared nodata value.
constexpr Demand elevation = {[](double x) { return !(std::abs(x) > 1e6); },
                              "give elevations in metres, and mark walls as nodata (NaN)"};
constexpr Demand level_or_gap = {[](double x) { return !std::isinf(x); }, "give a finite number"};

/// Throws InputError, naming the key, if the field was given for another grid.
std::vector<double> read_sized(const Field& field, std::string_view key, const Grid& grid,
                               const Window& window);

/// Throws InputError, naming the key and the cell.
[[noreturn]] void refuse_value(const Field& field, std::string_view key, const Demand& demand, double value,
                               const Grid& grid, Cell cell);

}  // namespace shoal
