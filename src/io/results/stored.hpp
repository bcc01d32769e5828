// What all result files share.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "io/common/crs.hpp"
#include "io/common/date.hpp"
#include "shoal/numerics.hpp"

namespace shoal {

/// The version of the result files' layout. Raise it when a reader of the old layout could be misled.
constexpr int results_format = 1;

struct Storage {
  Grid grid;
  Crs crs;
  std::string title;
  Precision precision = Precision::single;
  std::optional<Date> start;
};

/// Results are moved this many rows at a time, so that writing takes little memory.
constexpr int strip_rows = 64;

/// From the south.
inline std::vector<Window> strips_of(const Grid& grid) {
  std::vector<Window> strips;
  for (int row = 0; row < grid.rows; row += strip_rows) {
    strips.push_back({0, row, grid.columns, std::min(strip_rows, grid.rows - row)});
  }
  return strips;
}

}  // namespace shoal
