// The pixels of one cell, and how they connect.
//
// A cell has one level, so where a ridge divides it, it must belong to one side. Its seed is the bottom of
// its main hollow, and every other pixel has a spill level, at which water from the seed first reaches it.
#pragma once

#include <cmath>
#include <vector>

#include "subgrid/bands.hpp"
#include "subgrid/pixels.hpp"

namespace shoal {

/// Sets that only ever join.
class Unions {
 public:
  static constexpr int none = -1;

  explicit Unions(std::size_t size) : parent_(size, none) {}
  [[nodiscard]] bool holds(int member) const { return parent_[member] != none; }
  /// Makes a member, or the root of a set, part of the set with this root.
  void put(int member, int root) { parent_[member] = root; }
  int root(int member) {
    while (parent_[member] != member) member = parent_[member] = parent_[parent_[member]];
    return member;
  }

 private:
  std::vector<int> parent_;
};

/// Calls visit(neighbour) for those of a pixel in a block, row after row, that share a side with it.
template <class Visit>
void for_neighbours(int pixel, int columns, int rows, const Visit& visit) {
  const int column = pixel % columns;
  if (column > 0) visit(pixel - 1);
  if (column + 1 < columns) visit(pixel + 1);
  if (pixel >= columns) visit(pixel - columns);
  if (pixel < columns * (rows - 1)) visit(pixel + columns);
}

struct Basin {
  Basin() = default;
  /// The block must hold the cell's pixels, and the map outlive this.
  Basin(const PixelMap& map, const PixelBlock& block, int column, int row);

  [[nodiscard]] bool empty() const { return order.empty(); }
  [[nodiscard]] int columns() const { return x->count(); }
  [[nodiscard]] int rows() const { return y->count(); }
  [[nodiscard]] double share(int pixel) const {
    return x->shares[pixel % columns()] * y->shares[pixel / columns()];
  }
  [[nodiscard]] double conductance(int pixel) const {
    return conductances[conductances.size() > 1 ? pixel : 0];
  }
  /// Whether a ridge or nodata keeps water from the seed off the pixel, for some levels above it.
  [[nodiscard]] bool cut_off(int pixel) const { return spill[pixel] > bed[pixel]; }
  /// Over the ground.
  [[nodiscard]] double mean_bed() const;
  /// Ascending.
  [[nodiscard]] std::vector<Sample> samples() const;

  /// The lines of pixels that end at an edge, and how many pixels each has.
  [[nodiscard]] const Strand& along(Edge edge) const { return across_x(edge) ? *y : *x; }
  [[nodiscard]] int reach(Edge edge) const { return across_x(edge) ? columns() : rows(); }
  /// The pixel of such a line that lies so far in from the edge.
  [[nodiscard]] int pixel(Edge edge, int line, int in) const {
    const int step = outward(edge) < 0 ? in : reach(edge) - 1 - in;
    return across_x(edge) ? line * columns() + step : step * columns() + line;
  }

  const Strand *x = nullptr, *y = nullptr;
  std::vector<double> bed;           ///< row after row; NaN in nodata
  std::vector<double> spill;         ///< infinite where no water from the seed can come
  std::vector<double> conductances;  ///< 1/n; one value if uniform
  std::vector<int> order;            ///< the pixels that are ground, ascending
  int seed = 0;
};

/// The lowest level at which water passes from the seed of one cell to that of the next, across this edge of
/// the first. It may be infinite.
double pass_between(const Basin& from, Edge edge, const Basin& to);

/// 1/n, kept finite.
inline double conductance_of(double manning) { return 1 / std::fmax(manning, 1e-6); }

}  // namespace shoal
