// What all result files share.
#pragma once

#include <string>

#include "io/crs.hpp"
#include "shoal/numerics.hpp"

namespace shoal {

/// The version of the result files' layout. Raise it when a reader of the old layout could be misled.
constexpr int results_format = 1;

struct Storage {
  Grid grid;
  Crs crs;
  std::string title;
  Precision precision = Precision::single;
};

/// Results are moved this many rows at a time, so that writing takes little memory.
constexpr int strip_rows = 64;

}  // namespace shoal
