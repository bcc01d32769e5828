#pragma once

#include <optional>

namespace shoal {

enum class Scheme {
  hybrid,  ///< FVEG where the flow is resolved, blended into `muscl` at shores, bores and steps
  fveg,    ///< the scheme of Bollermann, Noelle and Lukáčová-Medvid'ová, for studying it
  muscl,   ///< MUSCL-Hancock with hydrostatic reconstruction
};

/// `full` is double precision.
enum class Precision { single, full };

struct Numerics {
  Scheme scheme = Scheme::hybrid;
  int order = 2;  ///< 1 or 2
  /// The step, as a share of the least time that a wave takes to cross a cell along either axis.
  /// The default is 0.7, and the paper's 0.5 for `fveg`. MUSCL's cells also keep the sum over both axes
  /// below 1.
  std::optional<double> cfl{};
  /// Widens the wave cones of `fveg` where the flow passes through the critical speed.
  bool entropy_fix = true;
  /// Water no deeper than this does not move (m).
  double dry_depth = 1e-8;
  /// Of the arithmetic in a step. The state is held in double precision either way.
  Precision precision = Precision::full;
};

}  // namespace shoal
