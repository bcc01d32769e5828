#include "forcing/tile_field.hpp"

#include <fmt/core.h>

#include "shoal/error.hpp"

namespace shoal {

std::vector<double> read_checked(const Field& field, std::string_view key, const Demand& demand,
                                 const Grid& grid, const Tile& tile) {
  if (const std::size_t count = field.values().size();
      !field.is_uniform() && !field.has_reader() && count != grid.cells()) {
    throw InputError(fmt::format("{} has {} values; give one for each of the {} x {} cells", key, count,
                                 grid.columns, grid.rows));
  }
  std::vector<double> values = field.read(grid, tile.window);
  for_own_cells(tile.window, [&](int i, int j, std::size_t k) {
    if (tile.held() && tile.ground.bed[j][i] >= wall_bed) {
      values[k] = 0;
    } else if (!demand.holds(values[k])) {
      const int column = tile.window.column + i - halo;
      const int row = tile.window.row + j - halo;
      const std::string place = fmt::format(" at x = {:.10g}, y = {:.10g} (column {}, row {})",
                                            grid.x(column), grid.y(row), column, row);
      throw InputError(
          fmt::format("{} is {}{}; {}", key, values[k], field.is_uniform() ? "" : place, demand.cure));
    }
  });
  return values;
}

Plane<double> plane_of(const std::vector<double>& values, const Window& window) {
  Plane<double> plane(window, 0);
  for_own_cells(window, [&](int i, int j, std::size_t k) { plane[j][i] = values[k]; });
  return plane;
}

}  // namespace shoal
