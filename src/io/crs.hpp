// Coordinate reference systems.
#pragma once

#include <string>

#include "shoal/grid.hpp"

namespace shoal {

struct Crs {
  /// An unknown system is taken to be the grid's.
  [[nodiscard]] bool known() const { return !wkt.empty(); }
  [[nodiscard]] bool in_metres() const { return !geographic && metres_per_unit == 1; }

  std::string wkt;
  std::string name;
  std::string unit = "metre";
  bool geographic = false;
  double metres_per_unit = 1;
  double metres_per_height_unit = 0;  ///< 0 if it does not say
};

/// From an authority's code, WKT or a PROJ string; never from a file or an address. Throws InputError.
Crs parse_crs(const std::string& text);

/// Whether coordinates must be converted to pass from one to the other.
bool differ(const Crs& a, const Crs& b);

struct Extent {
  double west = 0, east = 0, south = 0, north = 0;
};

inline Extent extent_of(const Grid& grid) { return {grid.west, grid.east(), grid.south, grid.north()}; }
std::string describe(const Extent& extent);

/// The box in `to` around a box in `from`. Throws InputError.
Extent converted(const Extent& extent, const Crs& from, const Crs& to);

}  // namespace shoal
