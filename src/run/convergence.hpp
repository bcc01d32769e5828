// A case on three grids, and what that says of its error.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "run/run.hpp"

namespace shoal {

/// What three values say, from the coarsest grid to the finest. Richardson's extrapolation, with the safety
/// factor of Roache's grid convergence index, as set out by Celik et al. (2008).
struct Trend {
  enum class Kind { converges, unchanged, slow, oscillates, diverges, missing, starts_wet };

  Kind kind = Kind::missing;
  double order = 0;
  double limit = 0;  ///< as the cells shrink to nothing
  double error = 0;  ///< of the finest value
};

Trend trend_of(const std::array<double, 3>& values, const std::array<double, 3>& sizes);

struct Finding {
  std::string name, unit;
  std::array<double, 3> values{};  ///< NaN where the water never came
  Trend trend{};
};

struct Study {
  std::array<Grid, 3> grids;
  std::vector<Finding> findings;
  int stopped_by = 0;  ///< see RunOptions::on_step
};

/// Runs the case with cells `ratio` squared and `ratio` times its own, and then as it is, each into a folder
/// within that of the options. Also writes convergence.json there.
Study study_convergence(const RunOptions& options, double ratio);

/// In plain words.
std::string verdict(const Finding& finding);

}  // namespace shoal
