#include "forcing/tile_field.hpp"

namespace shoal {

std::vector<double> read_checked(const Field& field, std::string_view key, const Demand& demand,
                                 const Grid& grid, const Tile& tile) {
  std::vector<double> values = read_sized(field, key, grid, tile.window);
  for_own_cells(tile.window, [&](int i, int j, std::size_t k) {
    if (tile.held() && tile.ground.bed[j][i] >= wall_bed) {
      values[k] = 0;
    } else if (!demand.holds(values[k])) {
      refuse_value(field, key, demand, values[k], grid,
                   {tile.window.column + i - halo, tile.window.row + j - halo});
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
