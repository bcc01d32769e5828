// The domain's edges. Walls and periodic edges only say where a halo is copied from. The other types then
// rewrite the halo, cell by cell, from the water inside and their own data.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "engine/sweep.hpp"
#include "engine/tiling.hpp"
#include "forcing/characteristics.hpp"
#include "forcing/section.hpp"
#include "shoal/setup.hpp"

namespace shoal {

const Boundary& boundary_at(const Boundaries& boundaries, Edge edge);
const char* name_of(Edge edge);
PerEdge<Beyond> halo_sources(const Boundaries& boundaries);

/// One edge that water can cross.
class Opening {
 public:
  /// Remembers the initial water along the edge, and marks the tiles that water may enter.
  Opening(Edge edge, Boundary boundary, Tiling& tiling, const Parameters& parameters);

  [[nodiscard]] BoundaryType type() const { return boundary_.type; }
  /// The longest step from `time`, up to `longest`, that the water about to enter allows.
  [[nodiscard]] double limit_step(double time, double longest) const;
  /// Evaluates the series for a step.
  void prepare(const Tiling& tiling, double time, double dt);
  void amend_halo(const Tiling& tiling, Tile& tile) const;

 private:
  struct Cell {
    Column initial;
    double unevenness = 0;  ///< the greatest step of the bed on the way in
  };

  [[nodiscard]] double checked(double value, const char* key, double time) const;
  [[nodiscard]] double fastest_wave(double from, double to) const;
  [[nodiscard]] Column beyond_open(const Column& inside, const Cell& cell) const;

  Edge edge_;
  Boundary boundary_;
  Parameters parameters_;
  std::vector<Cell> cells_;
  Section section_;
  double deepest_ = 0;
  double fastest_held_ = 0;  ///< of the initial water that an open edge may draw on

  std::array<double, halo> level_{};  ///< in each line of the halo, from the edge outwards
  std::vector<double> discharge_;     ///< m²/s inwards
  bool jet_ = false;
};

/// Driven edges come first, so that at a corner an open edge sees what they have written.
std::vector<Opening> openings_of(const Boundaries& boundaries, Tiling& tiling, const Parameters& parameters);

}  // namespace shoal
