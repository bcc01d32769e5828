#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "shoal/grid.hpp"
#include "shoal/numerics.hpp"
#include "shoal/series.hpp"

namespace shoal {

/// One value for the whole grid, or one for each cell in the order of Grid::index.
class Field {
 public:
  Field(double uniform = 0) : uniform_(uniform) {}
  Field(std::vector<double> values) : values_(std::move(values)) {}

  [[nodiscard]] bool is_uniform() const { return uniform_.has_value(); }
  /// Empty if the field is uniform.
  [[nodiscard]] const std::vector<double>& values() const { return values_; }
  [[nodiscard]] double operator[](std::size_t cell) const { return uniform_ ? *uniform_ : values_[cell]; }

 private:
  std::optional<double> uniform_;
  std::vector<double> values_;
};

struct Terrain {
  Field bed;  ///< elevation (m); NaN marks a wall
};

/// Give a level or a depth, and a velocity or a discharge along each axis. The default is dry and still.
struct Initial {
  std::optional<Field> level;  ///< m; a cell is dry where this is below its bed, or NaN
  std::optional<Field> depth;  ///< m
  std::optional<Field> velocity_x;
  std::optional<Field> velocity_y;
  std::optional<Field> discharge_x;  ///< m²/s
  std::optional<Field> discharge_y;
};

struct Physics {
  double gravity = 9.81;
  Field manning;  ///< Manning's n (s/m^⅓)
};

enum class BoundaryType {
  wall,       ///< reflects; the water slips along it
  open,       ///< lets waves and water out
  periodic,   ///< joins the opposite side, which must be periodic too
  wave,       ///< lets the wave given by `level` in, and reflections out
  level,      ///< holds the water at `level`
  discharge,  ///< lets `discharge` in
};

struct Boundary {
  BoundaryType type = BoundaryType::wall;
  Series level{};      ///< m, on the bed's datum
  Series discharge{};  ///< m³/s into the domain, over the whole side
  /// With `discharge`: the depth (m) over the side's lowest cell, while the inflow is supercritical.
  std::optional<Series> depth{};
};

struct Boundaries {
  Boundary west, east, south, north;
};

/// Everything that a simulation starts from, in SI units. The names are those of the case file.
struct Setup {
  Grid grid;
  Terrain terrain;
  Initial initial;
  Physics physics;
  Boundaries boundary;
  Numerics numerics;
  /// The maxima and arrival times count a cell while it is deeper than this (m).
  double wet_depth = 1e-4;
  /// 0 uses all cores. The results do not depend on it.
  int threads = 0;
};

}  // namespace shoal
