#pragma once

#include "engine/tile.hpp"
#include "forcing/characteristics.hpp"

namespace shoal {

inline bool across_x(Edge edge) { return edge == Edge::west || edge == Edge::east; }

/// A tile's cells along one of its edges. `along` counts from the halo's corner, and `out` from the tile's
/// last own cell, so that 1 to 3 are the halo and negative lines lie further in. T is Tile or const Tile.
template <class T>
class Rim {
 public:
  Rim(T& tile, Edge edge)
      : tile_(tile),
        x_(across_x(edge)),
        outward_(edge == Edge::west || edge == Edge::south ? -1 : 1),
        last_(outward_ < 0 ? halo : (x_ ? tile.width() : tile.height()) - halo - 1) {}

  [[nodiscard]] int length() const { return x_ ? tile_.height() : tile_.width(); }
  /// +1 if outwards is towards +x or +y.
  [[nodiscard]] int outward() const { return outward_; }
  /// The column or row of the planes that lies `out` cells out.
  [[nodiscard]] int line(int out) const { return last_ + outward_ * out; }
  /// The row or column of the grid.
  [[nodiscard]] int position(int along) const {
    return along - halo + (x_ ? tile_.window.row : tile_.window.column);
  }
  [[nodiscard]] auto& bed(int along, int out = 0) const { return at(tile_.bed, along, out); }
  [[nodiscard]] double manning(int along, double uniform) const {
    return tile_.manning.empty() ? uniform : at(tile_.manning, along, 0);
  }

  [[nodiscard]] Column water(int along, double dry_depth) const {
    const double h = at(tile_.depth, along, 0);
    if (h <= dry_depth) return {};
    return {h, outward_ * at(normal(), along, 0) / h, at(tangential(), along, 0) / h};
  }

  void set(int along, int out, const Column& water) const {
    at(tile_.depth, along, out) = water.h;
    at(normal(), along, out) = outward_ * water.h * water.u;
    at(tangential(), along, out) = water.h * water.v;
  }

 private:
  [[nodiscard]] auto& normal() const { return x_ ? tile_.discharge_x : tile_.discharge_y; }
  [[nodiscard]] auto& tangential() const { return x_ ? tile_.discharge_y : tile_.discharge_x; }
  template <class P>
  [[nodiscard]] auto& at(P& plane, int along, int out) const {
    return x_ ? plane[along][line(out)] : plane[line(out)][along];
  }

  T& tile_;
  bool x_;
  int outward_;
  int last_;
};

}  // namespace shoal
