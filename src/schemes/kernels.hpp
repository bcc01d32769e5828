// A scheme's work on one tile, compiled for every instruction set and chosen at run time.
#pragma once

#include "layout/tile.hpp"
#include "passes/parameters.hpp"

namespace shoal {

struct Kernels {
  /// Gives a tile the first half of a step's sources, before halos are filled.
  void (*drive)(Tile& tile, const Parameters& parameters) = nullptr;
  /// Advances a tile, whose halo must be filled, by one step and in place, and surveys the new state.
  void (*sweep)(Tile& tile, const Parameters& parameters) = nullptr;
  /// Raises the tile's maxima to its present state, and fills in its Survey.
  void (*survey)(Tile& tile, const Parameters& parameters) = nullptr;
  /// Null, unless the scheme's step ends with work that needs one number from the whole grid. Then its sweep
  /// leaves `Tally::reference_speed` in place of a survey, and this is given the greatest of all tiles.
  void (*conclude)(Tile& tile, const Parameters& parameters, double reference) = nullptr;
  double default_cfl = 0;
  double stable_cfl = 0;  ///< the greatest that is
  const char* instruction_set = nullptr;
};

// Those for the best instruction set that the processor has.
namespace in_double {
Kernels best_kernels(const Parameters& parameters);
}
namespace in_single {
Kernels best_kernels(const Parameters& parameters);
}

inline Kernels kernels_for(const Parameters& parameters) {
  return parameters.numerics.precision == Precision::single ? in_single::best_kernels(parameters)
                                                            : in_double::best_kernels(parameters);
}

/// The CFL number that was given, or the scheme's default.
inline double cfl_of(const Numerics& numerics) {
  return numerics.cfl.value_or(kernels_for({numerics}).default_cfl);
}

}  // namespace shoal
