#include "subgrid/build.hpp"

#include <algorithm>

#include "basics/parallel.hpp"
#include "subgrid/drainage.hpp"
#include "subgrid/storage.hpp"

namespace shoal {
namespace {

/// Stands for a sill or a relief that no water reaches.
constexpr float boundless = 1e12F;

/// The columns or rows of the grid that stand for some of a tile's planes, and one more at either end.
struct Lines {
  Lines(const Cuts& cuts, int start, int count) {
    for (int k = -1; k <= count; ++k) {
      sources.push_back(cuts.fold(start + k));
      distinct.push_back(sources.back().line);
    }
    std::ranges::sort(distinct);
    distinct.erase(std::unique(distinct.begin(), distinct.end()), distinct.end());
  }

  /// From −1.
  [[nodiscard]] const Cuts::Source& operator[](int k) const { return sources[k + 1]; }
  [[nodiscard]] std::size_t slot(int line) const {
    return std::ranges::lower_bound(distinct, line) - distinct.begin();
  }
  /// The first and the count of each unbroken run.
  [[nodiscard]] std::vector<std::pair<int, int>> runs() const {
    std::vector<std::pair<int, int>> result;
    for (const int line : distinct) {
      if (result.empty() || result.back().first + result.back().second < line) result.emplace_back(line, 0);
      ++result.back().second;
    }
    return result;
  }

  std::vector<Cuts::Source> sources;
  std::vector<int> distinct;
};

class BlockBuilder {
 public:
  /// The block is in the tile's planes.
  BlockBuilder(const PixelMap& map, const Tiling& tiling, const Tile& tile, const Window& block,
               TileTables& out)
      : map_(map),
        tiling_(tiling),
        tile_(tile),
        block_(block),
        columns_(tiling.columns(), tile.window.column - halo + block.column, block.columns),
        rows_(tiling.rows(), tile.window.row - halo + block.row, block.rows),
        cells_(columns_.distinct.size() * rows_.distinct.size()),
        out_(out) {}

  void build(int threads) {
    for (const auto& [row, rows] : rows_.runs()) {
      for (const auto& [column, columns] : columns_.runs()) survey({column, row, columns, rows}, threads);
    }
    const int pitch = block_.columns + 1;
    const int corners = pitch * (block_.rows + 1);
    for (auto& list : passages_) list.resize(corners);
    in_parallel(corners, threads, [&](int k) {
      if (k / pitch < block_.rows) find_passage(k % pitch, k / pitch, 0);
      if (k % pitch < block_.columns) find_passage(k % pitch, k / pitch, 1);
    });
    std::vector<std::vector<CellOutline>> outlines(static_cast<std::size_t>(block_.columns) * block_.rows);
    in_parallel(block_.columns * block_.rows, threads,
                [&](int k) { fill_cell(k % block_.columns, k / block_.columns, outlines[k]); });
    for (const auto& list : outlines) out_.outlines.insert(out_.outlines.end(), list.begin(), list.end());
  }

 private:
  struct Surveyed {
    Basin basin;
    std::vector<double> levels;
  };

  [[nodiscard]] std::size_t slot(int column, int row) const {
    return rows_.slot(row) * columns_.distinct.size() + columns_.slot(column);
  }
  [[nodiscard]] const Surveyed& at(int i, int j) const {
    return cells_[slot(columns_[i].line, rows_[j].line)];
  }
  [[nodiscard]] Passage& passage(int i, int j, int axis) {
    return passages_[axis][j * (block_.columns + 1) + i];
  }

  void survey(const Window& window, int threads) {
    const PixelBlock pixels = map_.read(window, !out_.level.empty());
    in_parallel(window.columns * window.rows, threads, [&](int k) {
      const int column = window.column + k % window.columns;
      const int row = window.row + k / window.columns;
      auto& [basin, levels] = cells_[slot(column, row)];
      basin = Basin(map_, pixels, column, row);
      for (int j = basin.y->first; j < basin.y->end() && !pixels.level.empty(); ++j) {
        const double* line = &pixels.level[pixels.index(basin.x->first, j)];
        levels.insert(levels.end(), line, line + basin.columns());
      }
    });
  }

  /// The western or southern edge of a cell of the block.
  void find_passage(int i, int j, int axis) {
    const Lines& lines = axis == 0 ? columns_ : rows_;
    const Cuts::Source before = lines[(axis == 0 ? i : j) - 1];
    const Cuts::Source after = lines[axis == 0 ? i : j];
    const Basin* first = &at(i - 1 + axis, j - axis).basin;
    const Basin* second = &at(i, j).basin;
    const Edge ahead = axis == 0 ? Edge::east : Edge::north;
    Passage& result = passage(i, j, axis);
    if (before.mirrored != after.mirrored || second->empty()) {
      result = passage_to_wall(*first, before.mirrored ? opposite(ahead) : ahead);
    } else if (first->empty()) {
      result = passage_to_wall(*second, after.mirrored ? ahead : opposite(ahead));
    } else {
      if (after.mirrored) std::swap(first, second);
      result = passage_between(*first, *second, axis);
      if (columns_[i].mirrored != rows_[j].mirrored) result.skew = -result.skew;
    }
    result.bands.store(out_.subgrid, table::edge(axis), block_.column + i, block_.row + j);
    number(table::skew + axis, i, j) = static_cast<float>(result.skew);
  }

  float& number(int kind, int i, int j) {
    return out_.subgrid.shapes(block_.row + j, kind)[block_.column + i];
  }

  void fill_cell(int i, int j, std::vector<CellOutline>& outlines) {
    const Basin& basin = at(i, j).basin;
    if (basin.empty()) return;
    PerEdge<const Bands*> edges;
    PerEdge<const Bands*> open;
    PerEdge<const Basin*> beyond;
    for (const Edge edge : all_edges) {
      const int di = across_x(edge) ? outward(edge) : 0;
      const int dj = across_x(edge) ? 0 : outward(edge);
      edges[edge] = &passage(i + std::max(di, 0), j + std::max(dj, 0), across_x(edge) ? 0 : 1).bands;
      if (columns_[i + di].mirrored != columns_[i].mirrored || rows_[j + dj].mirrored != rows_[j].mirrored)
        continue;
      beyond[edge] = &at(i + di, j + dj).basin;
      if (!beyond[edge]->empty()) open[edge] = edges[edge];
    }
    const Bands storage = storage_of(basin, open);
    storage.store(out_.subgrid, table::cell, block_.column + i, block_.row + j);

    double relief = storage.share() == 1 ? storage.top() : boundless;
    for (const Edge edge : all_edges) {
      const Bands& bands = *edges[edge];
      const double sill = bands.empty() ? boundless : bands.lowest - storage.lowest;
      number(table::sill + static_cast<int>(edge), i, j) = static_cast<float>(sill);
      relief = bands.share() == 1 ? std::max(relief, sill + bands.top()) : boundless;
    }
    number(table::relief, i, j) = static_cast<float>(relief);
    number(table::mean, i, j) = static_cast<float>(storage.mean());
    double ground = 0;
    double conductance = 0;
    for (const int pixel : basin.order) {
      ground += basin.share(pixel);
      conductance += basin.share(pixel) * basin.conductance(pixel);
    }
    number(table::ground, i, j) = static_cast<float>(ground);
    const Metric& metric = tiling_.metric();
    const Slopes slopes = slopes_of(basin, metric[rows_[j].line].centre.dx, metric.dy());
    number(table::gathering, i, j) = static_cast<float>(slopes.gathering);
    number(table::runoff, i, j) = static_cast<float>(slopes.runoff);

    const int column = block_.column + i - halo;
    const int row = block_.row + j - halo;
    if (column < 0 || row < 0 || column >= tile_.window.columns || row >= tile_.window.rows) return;
    const std::size_t k = static_cast<std::size_t>(row) * tile_.window.columns + column;
    // The tables hang from the bed, which is the pixels' own mean unless the cell was given more room.
    const double mean = basin.mean_bed();
    const double hung = storage.lowest + storage.mean();
    out_.bed[k] = std::abs(hung - mean) <= 1e-5 * storage.top() ? mean : hung;
    out_.manning[k] = ground / conductance;
    if (!out_.level.empty()) out_.level[k] = initial_level(basin, storage, at(i, j).levels);
    PerEdge<Outline> found = outlines_of(basin, beyond);
    if (auto& hollows = out_.subgrid.hollows; !hollows.empty()) {
      const Drainage drainage = drainage_of(basin, beyond);
      hollows(row + halo, table::hollows)[column + halo] = static_cast<float>(drainage.hollows);
      hollows(row + halo, table::hollow_area)[column + halo] = static_cast<float>(drainage.hollow_area);
      hollows(row + halo, table::rain_to_hollows)[column + halo] =
          static_cast<float>(drainage.rain_to_hollows);
      hollows(row + halo, table::stream_to_hollows)[column + halo] =
          static_cast<float>(drainage.stream_to_hollows);
      for (const Edge edge : all_edges) found[edge].catchment = drainage.rain_to_outline[edge];
    }
    for (const Edge edge : all_edges) {
      if (found[edge].bands.empty()) continue;
      found[edge].bands.lowest = std::max(found[edge].bands.lowest - storage.lowest, 0.0) - storage.mean();
      outlines.push_back({columns_[i].line, rows_[j].line, edge, found[edge]});
    }
  }

  const PixelMap& map_;
  const Tiling& tiling_;
  const Tile& tile_;
  Window block_;
  Lines columns_, rows_;
  std::vector<Surveyed> cells_;
  std::array<std::vector<Passage>, 2> passages_;
  TileTables& out_;
};

}  // namespace

TileTables build_tables(const PixelMap& map, const Setup& setup, const Tiling& tiling, const Tile& tile,
                        int threads, const std::function<void(double)>& done) {
  TileTables tables;
  tables.subgrid.shapes = {tile.window, 0};
  if (!setup.physics.manning.is_uniform()) tables.subgrid.conductances = {tile.window, 1};
  if (setup.rain) tables.subgrid.hollows = {tile.window, 0};
  const std::size_t cells = static_cast<std::size_t>(tile.window.columns) * tile.window.rows;
  tables.bed.assign(cells, std::nan(""));
  tables.manning.assign(cells, 0);
  if (setup.initial.level && !setup.initial.level->is_uniform()) tables.level.assign(cells, std::nan(""));

  const auto even_part = [&](int length) {
    const int parts = (length + map.block_side() - 1) / map.block_side();
    return (length + parts - 1) / parts;
  };
  const int columns = even_part(tile.width());
  const int rows = even_part(tile.height());
  for (int j = 0; j < tile.height(); j += rows) {
    for (int i = 0; i < tile.width(); i += columns) {
      const Window block = {i, j, std::min(columns, tile.width() - i), std::min(rows, tile.height() - j)};
      BlockBuilder(map, tiling, tile, block, tables).build(threads);
      done(static_cast<double>(block.columns) * block.rows / (tile.width() * tile.height()));
    }
  }
  return tables;
}

}  // namespace shoal
