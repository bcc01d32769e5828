#include "model/validate.hpp"

#include <fmt/core.h>

#include <cmath>
#include <string_view>

#include "shoal/error.hpp"

namespace shoal {
namespace {

/// No planet has relief like this, so such a bed is an undeclared nodata value.
constexpr double absurd_bed = 1e6;
constexpr int most_threads = 4096;

template <class T>
void require(bool holds, std::string_view key, T value, std::string_view cure) {
  if (!holds) throw InputError(fmt::format("{} is {}; {}", key, value, cure));
}

bool positive(double x) { return std::isfinite(x) && x > 0; }

/// Checks the field's size, and its value in every cell that is not a wall.
template <class Test>
void require_cells(const Setup& setup, std::string_view key, const Field& field, const Test& holds,
                   std::string_view cure) {
  const Grid& grid = setup.grid;
  if (field.is_uniform()) return require(holds(field[0]), key, field[0], cure);
  if (field.values().size() != grid.cells()) {
    throw InputError(fmt::format("{} has {} values; give one for each of the {} x {} cells", key,
                                 field.values().size(), grid.columns, grid.rows));
  }
  for (int row = 0; row < grid.rows; ++row) {
    for (int column = 0; column < grid.columns; ++column) {
      const std::size_t cell = grid.index(column, row);
      if (holds(field[cell]) || std::isnan(setup.terrain.bed[cell])) continue;
      throw InputError(fmt::format("{} is {} at x = {:.10g}, y = {:.10g} (column {}, row {}); {}", key,
                                   field[cell], grid.x(column), grid.y(row), column, row, cure));
    }
  }
}

void require_one_of(const std::optional<Field>& a, const std::optional<Field>& b, std::string_view a_key,
                    std::string_view b_key) {
  if (a && b)
    throw InputError(fmt::format("initial.{} and initial.{} are both given; keep one", a_key, b_key));
}

void validate_fields(const Setup& setup) {
  const auto finite = [](double x) { return std::isfinite(x); };
  const auto not_negative = [](double x) { return std::isfinite(x) && x >= 0; };
  require_cells(
      setup, "terrain.bed", setup.terrain.bed, [](double x) { return !(std::abs(x) > absurd_bed); },
      "give elevations in metres, and mark walls as nodata (NaN)");
  bool any_ground = false;
  for (std::size_t cell = 0; cell < setup.grid.cells() && !any_ground; ++cell) {
    any_ground = !std::isnan(setup.terrain.bed[cell]);
  }
  if (!any_ground)
    throw InputError("terrain.bed is nodata in every cell; check that the grid overlaps the terrain");
  require_cells(setup, "physics.manning", setup.physics.manning, not_negative, "give a number of 0 or more");

  const Initial& initial = setup.initial;
  require_one_of(initial.level, initial.depth, "level", "depth");
  require_one_of(initial.velocity_x, initial.discharge_x, "velocity_x", "discharge_x");
  require_one_of(initial.velocity_y, initial.discharge_y, "velocity_y", "discharge_y");
  const auto check = [&](std::string_view key, const std::optional<Field>& field, const auto& holds,
                         std::string_view cure) {
    if (field) require_cells(setup, key, *field, holds, cure);
  };
  check(
      "initial.level", initial.level, [](double x) { return !std::isinf(x); }, "give a finite number");
  check("initial.depth", initial.depth, not_negative, "give a number of 0 or more");
  check("initial.velocity_x", initial.velocity_x, finite, "give a finite number");
  check("initial.velocity_y", initial.velocity_y, finite, "give a finite number");
  check("initial.discharge_x", initial.discharge_x, finite, "give a finite number");
  check("initial.discharge_y", initial.discharge_y, finite, "give a finite number");
}

void require_paired(const Boundary& a, const Boundary& b, std::string_view a_key, std::string_view b_key) {
  if ((a.type == BoundaryType::periodic) == (b.type == BoundaryType::periodic)) return;
  throw InputError(fmt::format(
      "only one of boundary.{} and boundary.{} is periodic; make both so, or neither", a_key, b_key));
}

}  // namespace

void validate(const Grid& grid) {
  require(grid.columns > 0, "grid.columns", grid.columns, "give at least 1");
  require(grid.rows > 0, "grid.rows", grid.rows, "give at least 1");
  require(positive(grid.cell_width), "grid.cell_width", grid.cell_width, "give a positive length");
  require(positive(grid.cell_height), "grid.cell_height", grid.cell_height, "give a positive length");
  require(std::isfinite(grid.west), "grid.west", grid.west, "give a finite number");
  require(std::isfinite(grid.south), "grid.south", grid.south, "give a finite number");
}

void validate(const Numerics& numerics) {
  require(numerics.order == 1 || numerics.order == 2, "numerics.order", numerics.order, "give 1 or 2");
  require(cfl_of(numerics) > 0 && cfl_of(numerics) <= 1, "numerics.cfl", cfl_of(numerics),
          "give a number above 0 and at most 1 (stable up to 0.7)");
  require(positive(numerics.dry_depth) && numerics.dry_depth >= 1e-12, "numerics.dry_depth",
          numerics.dry_depth, "give a small depth of at least 1e-12, such as 1e-8");
}

void validate(const Setup& setup) {
  validate(setup.grid);
  validate(setup.numerics);
  require(positive(setup.physics.gravity), "physics.gravity", setup.physics.gravity,
          "give a positive number");
  require(std::isfinite(setup.wet_depth) && setup.wet_depth >= 0, "wet_depth", setup.wet_depth,
          "give a depth of 0 or more");
  require(setup.threads >= 0 && setup.threads <= most_threads, "threads", setup.threads,
          fmt::format("give 1 to {}, or 0 for all cores", most_threads));
  require_paired(setup.boundary.west, setup.boundary.east, "west", "east");
  require_paired(setup.boundary.south, setup.boundary.north, "south", "north");
  validate_fields(setup);
}

}  // namespace shoal
