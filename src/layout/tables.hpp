// How a tile holds its subgrid terrain.
//
// The pixels of a cell, or of an edge, are summed up in a few bands. A band is a share of the ground, whose
// heights lie evenly between its bottom and its top. One band is thus exact for a flat or a plane bank, and
// three for a trapezoidal channel with its flood plain.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "layout/plane.hpp"

namespace shoal {

constexpr int cell_bands = 5;
constexpr int edge_bands = 4;

/// `count` numbers for each cell of a tile and its halo, and for one more row and column, to hold the last
/// edges. A row's numbers lie together, each kind in a line of its own.
template <int count>
class Stack {
 public:
  Stack() = default;
  Stack(const Window& window, float fill)
      : pitch_(window.columns + 2 * halo + 1),
        values_(static_cast<std::size_t>(pitch_) * count * (window.rows + 2 * halo + 1) + widest_vector,
                fill) {}

  [[nodiscard]] bool empty() const { return values_.empty(); }
  [[nodiscard]] std::span<float> all() { return values_; }
  [[nodiscard]] std::span<const float> all() const { return values_; }
  [[nodiscard]] std::ptrdiff_t pitch() const { return pitch_; }
  float* operator()(int j, int kind) { return values_.data() + (j * count + kind) * pitch_; }
  const float* operator()(int j, int kind) const { return values_.data() + (j * count + kind) * pitch_; }

 private:
  std::ptrdiff_t pitch_ = 0;
  std::vector<float> values_;
};

/// The kinds of number in a tile's tables.
namespace table {

/// Where one set of bands starts. Heights count from the bottom of the first.
struct Place {
  [[nodiscard]] constexpr int height(int band) const { return shape + 3 * band; }
  [[nodiscard]] constexpr int share(int band) const { return shape + 3 * band + 1; }
  /// Not for the first band.
  [[nodiscard]] constexpr int bottom(int band) const { return shape + 3 * band - 1; }

  int bands;
  int shape;        ///< among the shapes
  int conductance;  ///< among the conductances
  /// Shares are held per unit of height, which spares a division, but loses their exact sum.
  bool by_density = false;
};

constexpr Place cell = {cell_bands, 0, 0};
/// The western (0) or southern (1) edge.
constexpr Place edge(int axis) {
  return {edge_bands, 3 * cell_bands - 1 + axis * (3 * edge_bands - 1), cell_bands + axis * edge_bands, true};
}
/// Two: for a ridge between the cells of those edges, the part of its unit normal along the edge.
constexpr int skew = edge(2).shape;
/// Four, by Edge: the edge's lowest height over the cell's.
constexpr int sill = skew + 2;
/// The range of heights in the cell and on its edges. It is boundless if any of that is nodata.
constexpr int relief = sill + 4;
/// The cell's mean height over its lowest.
constexpr int mean = relief + 1;
/// The share of the cell that is not nodata.
constexpr int ground = mean + 1;
/// Water that runs down the cell has a depth of its volume over its area to the power ½, times this.
constexpr int gathering = ground + 1;
/// A film F on the cell's slopes drains at this times F^(5/3).
constexpr int runoff = gathering + 1;

constexpr int shapes = runoff + 1;
constexpr int conductances = edge(2).conductance;

/// Only with rain. The volume and the area of the pits that lie apart from the cell's water, over its own
/// area, and the shares of its rain and of a stream through it that run into them.
enum Hollow { hollows, hollow_area, rain_to_hollows, stream_to_hollows, hollow_kinds };

}  // namespace table
}  // namespace shoal
