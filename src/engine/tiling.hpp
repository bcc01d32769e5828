// The grid cut into tiles, and the copying of halos between them.
#pragma once

#include <array>
#include <vector>

#include "engine/tile.hpp"

namespace shoal {

/// Where the halo beyond an edge of the domain takes its values from.
enum class Beyond { mirror, repeat, wrap };

/// The most cells that a tile owns along each axis.
struct TileShape {
  int columns = 0;
  int rows = 0;
};

/// Large tiles waste least on halos; small ones keep threads busy on a small grid.
TileShape default_tile_shape(const Grid& grid);

/// The tiles along one axis.
class Cuts {
 public:
  /// The cell that a line of a halo copies.
  struct Source {
    int tile = 0;
    int line = 0;  ///< in that tile's planes
    bool mirrored = false;
  };

  Cuts(int cells, int longest, Beyond low, Beyond high);

  [[nodiscard]] int count() const { return static_cast<int>(starts_.size()) - 1; }
  [[nodiscard]] int start(int tile) const { return starts_[tile]; }
  [[nodiscard]] int length(int tile) const { return starts_[tile + 1] - starts_[tile]; }
  [[nodiscard]] int tile_of(int cell) const;
  /// The source of any line of a tile's planes.
  [[nodiscard]] Source source(int tile, int line) const {
    if (line < halo) return halos_[tile][line];
    if (line >= halo + length(tile)) return halos_[tile][line - length(tile)];
    return {tile, line, false};
  }
  /// The cell of the grid, as `line`, that stands for one which may lie outside it.
  [[nodiscard]] Source fold(int cell) const;

 private:
  Beyond low_, high_;
  std::vector<int> starts_;
  std::vector<std::array<Source, 2 * halo>> halos_;
};

class Tiling {
 public:
  /// The tiles start solid; `allocate` gives one its planes.
  Tiling(const Grid& grid, const PerEdge<Beyond>& beyond, TileShape shape);

  static void allocate(Tile& tile, bool with_manning);

  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const Cuts& columns() const { return columns_; }
  [[nodiscard]] const Cuts& rows() const { return rows_; }
  [[nodiscard]] std::vector<Tile>& tiles() { return tiles_; }
  [[nodiscard]] const std::vector<Tile>& tiles() const { return tiles_; }
  [[nodiscard]] const Tile& tile_of(int column, int row) const {
    return at(columns_.tile_of(column), rows_.tile_of(row));
  }
  [[nodiscard]] std::size_t bytes() const;

  /// These write only this tile's halo and read no halo, so all tiles can be filled at once.
  void fill_terrain_halo(Tile& tile) const;
  void fill_water_halo(Tile& tile) const;
  /// Whether water has moved in the tile, or in one that its halo copies.
  [[nodiscard]] bool near_motion(const Tile& tile) const;

 private:
  [[nodiscard]] const Tile& at(int x, int y) const { return tiles_[y * columns_.count() + x]; }
  void fill_halo(Tile& tile, Plane<double> Tile::*plane, bool odd_in_x, bool odd_in_y) const;

  Grid grid_;
  Cuts columns_, rows_;
  std::vector<Tile> tiles_;
};

}  // namespace shoal
