#include "engine/tiling.hpp"

#include <algorithm>
#include <limits>

namespace shoal {

TileShape default_tile_shape(const Grid& grid) {
  constexpr int longest = tile_capacity - 2 * halo;
  const int columns = std::min(grid.columns, longest);
  // A tile of fewer cells than this costs a thread more to fetch than to compute.
  constexpr int least_cells = 2500;
  constexpr std::size_t wanted_tiles = 32;
  const auto rows = static_cast<int>(std::min<std::size_t>(grid.cells() / wanted_tiles / columns, longest));
  return {longest, std::clamp(std::max(rows, least_cells / columns), 24, longest)};
}

Cuts::Cuts(int cells, int longest, Beyond low, Beyond high) : low_(low), high_(high) {
  for (int start = 0; start < cells; start += longest) starts_.push_back(start);
  // A last tile thinner than a halo would put the domain's edge in its neighbour's halo.
  if (starts_.size() > 1) starts_.back() = std::min(starts_.back(), cells - halo - 1);
  starts_.push_back(cells);

  for (int tile = 0; tile < count(); ++tile) {
    auto& sources = halos_.emplace_back();
    for (int k = 0; k < 2 * halo; ++k) {
      const Source cell = fold(start(tile) - halo + k + (k < halo ? 0 : length(tile)));
      const int owner = tile_of(cell.line);
      sources[k] = {owner, cell.line - start(owner) + halo, cell.mirrored};
    }
  }
}

int Cuts::tile_of(int cell) const {
  return static_cast<int>(std::upper_bound(starts_.begin(), starts_.end(), cell) - starts_.begin()) - 1;
}

Cuts::Source Cuts::fold(int cell) const {
  const int cells = starts_.back();
  bool mirrored = false;
  // A domain thinner than the halo folds more than once.
  while (cell < 0 || cell >= cells) {
    const bool below = cell < 0;
    switch (below ? low_ : high_) {
      case Beyond::mirror:
        cell = (below ? 0 : 2 * cells) - 1 - cell;
        mirrored = !mirrored;
        break;
      case Beyond::repeat:
        cell = below ? 0 : cells - 1;
        break;
      case Beyond::wrap:
        cell += below ? cells : -cells;
        break;
    }
  }
  return {0, cell, mirrored};
}

Tiling::Tiling(const Grid& grid, const PerEdge<Beyond>& beyond, TileShape shape)
    : grid_(grid),
      columns_(grid.columns, shape.columns, beyond[Edge::west], beyond[Edge::east]),
      rows_(grid.rows, shape.rows, beyond[Edge::south], beyond[Edge::north]) {
  for (int y = 0; y < rows_.count(); ++y) {
    for (int x = 0; x < columns_.count(); ++x) {
      Tile& tile = tiles_.emplace_back();
      tile.window = {columns_.start(x), rows_.start(y), columns_.length(x), rows_.length(y)};
      const PerEdge<bool> last = {{x == 0, x == columns_.count() - 1, y == 0, y == rows_.count() - 1}};
      for (const Edge edge : all_edges) {
        tile.outer[edge] = last[edge] && beyond[edge] != Beyond::wrap;
        if (!tile.outer[edge]) continue;
        // Symmetry alone would close a wall only to round-off.
        const double flux = beyond[edge] == Beyond::mirror ? 0 : std::numeric_limits<double>::quiet_NaN();
        tile.fixed_flux[edge].assign(edge == Edge::west || edge == Edge::east ? tile.height() : tile.width(),
                                     flux);
      }
    }
  }
}

void Tiling::allocate(Tile& tile, bool with_manning) {
  for (Plane<double>* plane : {&tile.depth, &tile.discharge_x, &tile.discharge_y, &tile.max_depth}) {
    *plane = {tile.window, 0};
  }
  for (Plane<float>* plane : {&tile.max_speed, &tile.arrival_time, &tile.hazard}) *plane = {tile.window, 0};
  tile.bed = {tile.window, wall_bed};
  if (with_manning) tile.manning = {tile.window, 0};
}

std::size_t Tiling::bytes() const {
  std::size_t sum = 0;
  for (const Tile& t : tiles_) {
    sum += sizeof t + t.depth.bytes() + t.discharge_x.bytes() + t.discharge_y.bytes() + t.bed.bytes() +
           t.manning.bytes() + t.max_depth.bytes() + t.max_speed.bytes() + t.arrival_time.bytes() +
           t.hazard.bytes();
  }
  return sum;
}

void Tiling::fill_terrain_halo(Tile& tile) const {
  fill_halo(tile, &Tile::bed, false, false);
  if (!tile.manning.empty()) fill_halo(tile, &Tile::manning, false, false);
}

void Tiling::fill_water_halo(Tile& tile) const {
  fill_halo(tile, &Tile::depth, false, false);
  fill_halo(tile, &Tile::discharge_x, true, false);
  fill_halo(tile, &Tile::discharge_y, false, true);
}

bool Tiling::near_motion(const Tile& tile) const {
  const int x = columns_.tile_of(tile.window.column);
  const int y = rows_.tile_of(tile.window.row);
  for (const int j : {0, halo, tile.height() - 1}) {
    for (const int i : {0, halo, tile.width() - 1}) {
      const Tile& source = at(columns_.source(x, i).tile, rows_.source(y, j).tile);
      const PerEdge<bool>& reached = source.tally.reached;
      const bool near_x = i == halo || reached[i == 0 ? Edge::east : Edge::west];
      const bool near_y = j == halo || reached[j == 0 ? Edge::north : Edge::south];
      // Beyond a wall or an opening the halo copies this tile's own side, which the other sources cover.
      if (!source.solid() && source.tally.stirred && near_x && near_y) return true;
    }
  }
  return false;
}

void Tiling::fill_halo(Tile& tile, Plane<double> Tile::*plane, bool odd_in_x, bool odd_in_y) const {
  const int x = columns_.tile_of(tile.window.column);
  const int y = rows_.tile_of(tile.window.row);
  // A solid tile leaves the walls that the halo starts with.
  const auto row_in = [&](int column_of_tiles, const Cuts::Source& row) -> const double* {
    const Plane<double>& from = at(column_of_tiles, row.tile).*plane;
    return from.empty() ? nullptr : from[row.line];
  };
  std::array<Cuts::Source, 2 * halo> sides;
  for (int k = 0; k < 2 * halo; ++k) sides[k] = columns_.source(x, k < halo ? k : k + tile.window.columns);

  for (int j = 0; j < tile.height(); ++j) {
    const Cuts::Source row = rows_.source(y, j);
    const double sign = odd_in_y && row.mirrored ? -1 : 1;
    double* target = (tile.*plane)[j];
    for (int side = 0; side < 2; ++side, target += halo + tile.window.columns) {
      // No tile is thinner than a halo unless it is alone, so each side has one source.
      const double* source = row_in(sides[side * halo].tile, row);
      for (int k = 0; k < halo && source != nullptr; ++k) {
        const Cuts::Source& column = sides[side * halo + k];
        target[k] = (odd_in_x && column.mirrored ? -sign : sign) * source[column.line];
      }
    }
    const double* source = j < halo || j >= tile.height() - halo ? row_in(x, row) : nullptr;
    if (source == nullptr) continue;
    std::transform(source + halo, source + halo + tile.window.columns, (tile.*plane)[j] + halo,
                   [sign](double value) { return sign * value; });
  }
}

}  // namespace shoal
