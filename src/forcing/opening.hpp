// An edge of the domain that water can cross. It rewrites the halo, cell by cell, from the water inside and
// its own data.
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

class Opening {
 public:
  /// Remembers the initial water along the edge, and marks the tiles that water may enter.
  Opening(Edge edge, Boundary boundary, Tiling& tiling, const Parameters& parameters);

  [[nodiscard]] Edge edge() const { return edge_; }
  [[nodiscard]] BoundaryType type() const { return boundary_.type; }
  /// The longest step from `time`, up to `longest`, that the water about to enter allows.
  [[nodiscard]] double limit_step(double time, double longest) const;
  /// Evaluates the series for a step.
  void prepare(const Tiling& tiling, double time, double dt);
  /// Continues the bed's slope into the halo.
  void amend_terrain(const Tiling& tiling, Tile& tile) const;
  void amend_water(const Tiling& tiling, Tile& tile) const;

 private:
  struct Cell {
    Column initial;
    double unevenness = 0;  ///< the greatest step of the bed on the way in
    double rise = 0;        ///< of the bed from cell to cell on the way out
  };

  [[nodiscard]] double checked(double value, const char* key, double time) const;
  [[nodiscard]] double fastest_wave(double from, double to) const;
  [[nodiscard]] const Cuts& cuts(const Tiling& tiling) const;
  [[nodiscard]] double level_rise(const Column& water, double bed_rise, double manning) const;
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

}  // namespace shoal
