#include "subgrid/losses.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "layout/metric.hpp"

namespace shoal {
namespace {

/// A shorter line may be a building, a pit or noise.
constexpr int shortest_line = 4;

class Search {
 public:
  explicit Search(const Setup& setup)
      : grid_(setup.grid),
        map_(setup),
        step_x_(static_cast<int>(std::lround(grid_.cell_width / map_.pixels().cell_width))),
        step_y_(static_cast<int>(std::lround(grid_.cell_height / map_.pixels().cell_height))),
        // A quarter of a metre matters to a flood, and less to a flume.
        least_(std::min(0.25, 0.1 * Metric(grid_, {}).least_spacing())) {}

  [[nodiscard]] const PixelMap& map() const { return map_; }

  void scan(const Window& cells, std::array<Loss, 2>& longest) const {
    const int west = std::max(cells.column - 1, 0);
    const int south = std::max(cells.row - 1, 0);
    const PixelBlock block =
        map_.read({west, south, std::min(cells.column + cells.columns + 1, grid_.columns) - west,
                   std::min(cells.row + cells.rows + 1, grid_.rows) - south});
    std::array<std::vector<Loss>, 2> losses;
    for (int row = cells.row; row < cells.row + cells.rows; ++row) {
      for (int column = cells.column; column < cells.column + cells.columns; ++column) {
        const std::array<Loss, 2> own = losses_in(block, map_.column(column), map_.row(row));
        for (const int kind : {0, 1}) losses[kind].push_back(own[kind]);
      }
    }
    for (const int kind : {0, 1}) {
      for (int start = 0; start < cells.columns * cells.rows; ++start) {
        const Loss line = take_line(losses[kind], start, cells.columns, cells.rows);
        if (line.cells >= shortest_line && line.cells > longest[kind].cells) longest[kind] = line;
      }
    }
  }

 private:
  /// A pixel is lost if it stands out from the ground a cell away on both sides, and its cell's mean keeps
  /// little of that.
  [[nodiscard]] std::array<Loss, 2> losses_in(const PixelBlock& block, const Strand& x,
                                              const Strand& y) const {
    const auto bed = [&](int i, int j) {
      const Window& w = block.window;
      const bool inside = i >= w.column && i < w.column + w.columns && j >= w.row && j < w.row + w.rows;
      return inside ? block.bed[block.index(i, j)] : std::nan("");
    };
    double mean = 0;
    for (int j = 0; j < y.count(); ++j) {
      for (int i = 0; i < x.count(); ++i) mean += x.shares[i] * y.shares[j] * bed(x.first + i, y.first + j);
    }
    std::array<Loss, 2> losses;
    std::array<int, 2> counts{};
    for (int j = y.first; j < y.end(); ++j) {
      for (int i = x.first; i < x.end(); ++i) {
        const double z = bed(i, j);
        const double lost = std::abs(z - mean);
        if (!(lost > least_)) continue;
        const int kind = z > mean ? 0 : 1;
        const auto standing = [&](double a, double b) {
          return std::isnan(a + b) ? 0 : kind == 0 ? z - std::max(a, b) : std::min(a, b) - z;
        };
        const double height = std::max(standing(bed(i - step_x_, j), bed(i + step_x_, j)),
                                       standing(bed(i, j - step_y_), bed(i, j + step_y_)));
        if (height <= least_ || lost < height / 3) continue;
        ++counts[kind];
        if (std::min(lost, height) > losses[kind].lost)
          losses[kind] = {0, {map_.pixels().x(i), map_.pixels().y(j)}, height, std::min(lost, height)};
      }
    }
    for (const int kind : {0, 1})
      losses[kind].cells = 3 * counts[kind] >= std::min(x.count(), y.count()) ? 1 : 0;
    return losses;
  }

  /// Clears the cells that join a given one, also by a corner, and sums them up.
  static Loss take_line(std::vector<Loss>& losses, int start, int columns, int rows) {
    Loss line;
    std::vector<int> front;
    const auto take = [&](int cell) {
      if (std::exchange(losses[cell].cells, 0) == 0) return;
      if (losses[cell].lost > line.lost)
        line = {line.cells, losses[cell].place, losses[cell].height, losses[cell].lost};
      ++line.cells;
      front.push_back(cell);
    };
    for (take(start); !front.empty();) {
      const int cell = front.back();
      front.pop_back();
      for (int j = std::max(cell / columns - 1, 0); j < std::min(cell / columns + 2, rows); ++j) {
        for (int i = std::max(cell % columns - 1, 0); i < std::min(cell % columns + 2, columns); ++i)
          take(j * columns + i);
      }
    }
    // A grid that is narrower than a line can only be crossed by one.
    if (line.cells >= std::min(columns, rows) && line.cells > 0)
      line.cells = std::max(line.cells, shortest_line);
    return line;
  }

  const Grid& grid_;
  PixelMap map_;
  int step_x_, step_y_;
  double least_;
};

}  // namespace

std::array<Loss, 2> find_losses(const Setup& setup, double most_pixels) {
  const Search search(setup);
  const Grid& grid = setup.grid;
  const int side = std::min(search.map().block_side(), 64);
  const int along_x = (grid.columns + side - 1) / side;
  const int along_y = (grid.rows + side - 1) / side;
  const double share = most_pixels / static_cast<double>(search.map().pixels().cells());
  std::array<Loss, 2> longest;
  // Steps of the golden ratio choose blocks evenly, and in no pattern that a straight feature could slip
  // through.
  double draw = 0;
  for (int j = 0; j < along_y; ++j) {
    for (int i = 0; i < along_x; ++i, draw = std::fmod(draw + std::numbers::phi, 1)) {
      if (draw >= share) continue;
      const auto part = [](std::int64_t k, int parts, int cells) {
        return static_cast<int>(k * cells / parts);
      };
      const int column = part(i, along_x, grid.columns);
      const int row = part(j, along_y, grid.rows);
      search.scan(
          {column, row, part(i + 1, along_x, grid.columns) - column, part(j + 1, along_y, grid.rows) - row},
          longest);
    }
  }
  return longest;
}

}  // namespace shoal
