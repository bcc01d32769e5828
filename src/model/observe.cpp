#include "model/observe.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "shoal/error.hpp"

namespace shoal {
namespace {

constexpr double missing = std::numeric_limits<double>::quiet_NaN();

double value_of(Quantity quantity, const Tile& tile, int i, int j) {
  const double bed = tile.bed[j][i];
  if (bed >= wall_bed) return missing;
  const double h = tile.depth[j][i];
  const auto if_ever_wet = [&](double value) { return tile.max_depth[j][i] > 0 ? value : missing; };
  switch (quantity) {
    case Quantity::bed:
      return bed;
    case Quantity::depth:
      return h;
    case Quantity::level:
      return bed + h;
    case Quantity::velocity_x:
      return h == 0 ? 0 : tile.discharge_x[j][i] / h;
    case Quantity::velocity_y:
      return h == 0 ? 0 : tile.discharge_y[j][i] / h;
    case Quantity::discharge_x:
      return tile.discharge_x[j][i];
    case Quantity::discharge_y:
      return tile.discharge_y[j][i];
    case Quantity::max_depth:
      return if_ever_wet(tile.max_depth[j][i]);
    case Quantity::max_level:
      return if_ever_wet(bed + tile.max_depth[j][i]);
    case Quantity::max_speed:
      return if_ever_wet(tile.max_speed[j][i]);
    case Quantity::arrival_time:
      return if_ever_wet(tile.arrival_time[j][i]);
    case Quantity::hazard:
      return if_ever_wet(tile.hazard[j][i]);
    case Quantity::limiting_steps:
      return 0;
  }
  return missing;
}

}  // namespace

std::vector<double> observe(const Engine& engine, Quantity quantity, const Window& window) {
  const Tiling& tiling = engine.tiling();
  const Grid& grid = tiling.grid();
  if (std::min({window.column, window.row, window.columns, window.rows}) < 0 ||
      window.columns > grid.columns - window.column || window.rows > grid.rows - window.row) {
    throw InputError(fmt::format("cannot read {} x {} cells from column {}, row {}; the grid has {} x {}",
                                 window.columns, window.rows, window.column, window.row, grid.columns,
                                 grid.rows));
  }
  std::vector<double> values(static_cast<std::size_t>(window.columns) * window.rows, missing);
  auto out = values.begin();
  const int end = window.column + window.columns;
  for (int row = window.row; row < window.row + window.rows; ++row) {
    for (int column = window.column; column < end;) {
      const Tile& tile = tiling.tile_of(column, row);
      const int count = std::min(end, tile.window.column + tile.window.columns) - column;
      for (int k = 0; k < count && !tile.solid(); ++k) {
        out[k] =
            value_of(quantity, tile, column + k - tile.window.column + halo, row - tile.window.row + halo);
      }
      column += count;
      out += count;
    }
    if (quantity != Quantity::limiting_steps) continue;
    const auto& steps = engine.totals().limiting_steps;
    const std::size_t first = grid.index(window.column, row);
    for (auto cell = steps.lower_bound(first); cell != steps.lower_bound(first + window.columns); ++cell) {
      (out - window.columns)[static_cast<std::ptrdiff_t>(cell->first - first)] =
          static_cast<double>(cell->second);
    }
  }
  return values;
}

}  // namespace shoal
