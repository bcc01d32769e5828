#include "subgrid/pixels.hpp"

#include <algorithm>
#include <cmath>

#include "basics/demand.hpp"

namespace shoal {
namespace {

/// `start` and `size` are those of the cells, in pixels.
std::vector<Strand> strands_of(int cells, double start, double size) {
  // A sliver that is only the rounding of the two grids must not count.
  const auto snapped = [](double x) { return std::abs(x - std::round(x)) < 1e-3 ? std::round(x) : x; };
  std::vector<Strand> strands(cells);
  for (int k = 0; k < cells; ++k) {
    const double from = snapped(start + k * size);
    const double to = snapped(start + (k + 1) * size);
    Strand& strand = strands[k];
    strand.first = static_cast<int>(std::floor(from));
    for (int pixel = strand.first; pixel < to; ++pixel) {
      strand.shares.push_back((std::min<double>(pixel + 1, to) - std::max<double>(pixel, from)) /
                              (to - from));
      strand.centres.push_back((pixel + 0.5 - (from + to) / 2) / (to - from));
    }
  }
  return strands;
}

}  // namespace

PixelMap::PixelMap(const Setup& setup) : setup_(setup), pixels_(*setup.terrain.pixels) {
  const Grid& grid = setup.grid;
  const double along_x = grid.cell_width / pixels_.cell_width;
  const double along_y = grid.cell_height / pixels_.cell_height;
  columns_ = strands_of(grid.columns, (grid.west - pixels_.west) / pixels_.cell_width, along_x);
  rows_ = strands_of(grid.rows, (grid.south - pixels_.south) / pixels_.cell_height, along_y);
  across_ = std::sqrt(along_x * along_y);
}

int PixelMap::block_side() const { return std::clamp(static_cast<int>(1500 / across_), 6, 256); }

PixelBlock PixelMap::read(const Window& cells, bool with_level) const {
  PixelBlock block;
  Window& all = block.window;
  all = {columns_[cells.column].first, rows_[cells.row].first};
  all.columns = columns_[cells.column + cells.columns - 1].end() - all.column;
  all.rows = rows_[cells.row + cells.rows - 1].end() - all.row;
  Window known = {std::max(all.column, 0), std::max(all.row, 0)};
  known.columns = std::min(all.column + all.columns, pixels_.columns) - known.column;
  known.rows = std::min(all.row + all.rows, pixels_.rows) - known.row;

  const auto read = [&](const Field& field, const char* key, const Demand& demand) {
    std::vector<double> result(static_cast<std::size_t>(all.columns) * all.rows, std::nan(""));
    if (known.columns <= 0 || known.rows <= 0) return result;
    const std::vector<double> values = read_sized(field, key, pixels_, known);
    auto value = values.begin();
    for (int row = known.row; row < known.row + known.rows; ++row) {
      for (int column = known.column; column < known.column + known.columns; ++column, ++value) {
        const std::size_t k = block.index(column, row);
        if (!block.bed.empty() && std::isnan(block.bed[k])) continue;
        if (!demand.holds(*value)) refuse_value(field, key, demand, *value, pixels_, {column, row});
        result[k] = *value;
      }
    }
    return result;
  };
  block.bed = read(setup_.terrain.bed, "terrain.bed", elevation);
  const Field& manning = setup_.physics.manning;
  block.manning = manning.is_uniform() && not_negative.holds(manning[0])
                      ? std::vector{manning[0]}
                      : read(manning, "physics.manning", not_negative);
  if (const auto& level = setup_.initial.level; with_level && level && !level->is_uniform())
    block.level = read(*level, "initial.level", level_or_gap);
  return block;
}

}  // namespace shoal
