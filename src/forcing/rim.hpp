#pragma once

#include "forcing/faces.hpp"

namespace shoal {

/// A tile's cells along one of its edges. `along` counts from the halo's corner, and `out` from the tile's
/// last own cell, so that 1 to 3 are the halo.
class Rim {
 public:
  Rim(Tile& tile, Edge edge)
      : tile_(tile),
        edge_(edge),
        x_(across_x(edge)),
        last_(outward(edge) < 0 ? halo : (x_ ? tile.width() : tile.height()) - halo - 1) {}

  [[nodiscard]] int length() const { return x_ ? tile_.height() : tile_.width(); }
  /// The column or row of the planes that lies `out` cells out.
  [[nodiscard]] int line(int out) const { return last_ + outward(edge_) * out; }
  /// The row or column of the grid.
  [[nodiscard]] int position(int along) const {
    return along - halo + (x_ ? tile_.window.row : tile_.window.column);
  }
  [[nodiscard]] double& bed(int along, int out) const {
    return tile_.ground.bed[j(along, out)][i(along, out)];
  }
  [[nodiscard]] double& fixed_flux(int along) const { return tile_.edges.fixed_flux[edge_][along]; }
  [[nodiscard]] Column water(int along, double dry_depth) const {
    return water_at(tile_, i(along, 0), j(along, 0), edge_, dry_depth);
  }

  void set(int along, int out, const Column& water) const {
    const int column = i(along, out);
    const int row = j(along, out);
    tile_.water.depth[row][column] = water.h;
    (x_ ? tile_.water.discharge_x : tile_.water.discharge_y)
        .set(column, row, outward(edge_) * water.h * water.u);
    (x_ ? tile_.water.discharge_y : tile_.water.discharge_x).set(column, row, water.h * water.v);
  }

 private:
  [[nodiscard]] int i(int along, int out) const { return x_ ? line(out) : along; }
  [[nodiscard]] int j(int along, int out) const { return x_ ? along : line(out); }

  Tile& tile_;
  Edge edge_;
  bool x_;
  int last_;
};

}  // namespace shoal
