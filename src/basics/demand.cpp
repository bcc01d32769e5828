#include "basics/demand.hpp"

#include <fmt/core.h>

#include "shoal/error.hpp"

namespace shoal {

std::vector<double> read_sized(const Field& field, std::string_view key, const Grid& grid,
                               const Window& window) {
  if (const std::size_t count = field.values().size();
      !field.is_uniform() && !field.has_reader() && count != grid.cells()) {
    throw InputError(fmt::format("{} has {} values; give one for each of the {} x {} cells", key, count,
                                 grid.columns, grid.rows));
  }
  return field.read(grid, window);
}

void refuse_value(const Field& field, std::string_view key, const Demand& demand, double value,
                  const Grid& grid, Cell cell) {
  const std::string place = fmt::format(" at x = {:.10g}, y = {:.10g} (column {}, row {})",
                                        grid.x(cell.column), grid.y(cell.row), cell.column, cell.row);
  throw InputError(fmt::format("{} is {}{}; {}", key, value, field.is_uniform() ? "" : place, demand.cure));
}

}  // namespace shoal
