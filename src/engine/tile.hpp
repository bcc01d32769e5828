// A block of cells with a halo of its neighbours' cells: the unit of work for a thread.
#pragma once

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <new>
#include <vector>

#include "shoal/grid.hpp"

namespace shoal {

/// One step reads this many cells to each side.
constexpr int halo = 3;
/// The most cells along either side of a tile, its halo included.
constexpr int tile_capacity = 128;
/// Rows are padded to whole vectors of the widest instruction set.
constexpr int widest_vector = 16;
/// The bed of a wall cell. No water reaches it, and sums and squares of it stay finite.
constexpr double wall_bed = 1e30;

enum class Edge { west, east, south, north };
constexpr std::array<Edge, 4> all_edges = {Edge::west, Edge::east, Edge::south, Edge::north};

/// One value for each edge of a rectangle.
template <class T>
struct PerEdge {
  T& operator[](Edge edge) { return values[static_cast<std::size_t>(edge)]; }
  const T& operator[](Edge edge) const { return values[static_cast<std::size_t>(edge)]; }
  std::array<T, 4> values{};
};

inline const char* name_of(Edge edge) {
  return PerEdge<const char*>{{"west", "east", "south", "north"}}[edge];
}

/// One quantity over a tile and its halo. The halo's south-western cell is (0, 0).
template <class T>
class Plane {
 public:
  Plane() = default;
  Plane(const Window& window, T fill)
      : pitch_((window.columns + 2 * halo + widest_vector - 1) / widest_vector * widest_vector),
        size_(static_cast<std::size_t>(pitch_) * static_cast<std::size_t>(window.rows + 2 * halo)),
        values_(hwy::AllocateAligned<T>(size_)) {
    if (!values_) throw std::bad_alloc();
    std::fill_n(values_.get(), size_, fill);
  }

  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] std::size_t bytes() const { return size_ * sizeof(T); }
  T* operator[](int j) { return values_.get() + j * pitch_; }
  const T* operator[](int j) const { return values_.get() + j * pitch_; }

 private:
  std::ptrdiff_t pitch_ = 0;
  std::size_t size_ = 0;
  hwy::AlignedFreeUniquePtr<T[]> values_{nullptr, hwy::AlignedFreer()};
};

/// What a tile's new state means for the run.
struct Survey {
  double rate = 0;       ///< the reciprocal of the longest stable step
  int fastest_cell = 0;  ///< the cell that sets it, as j × tile_capacity + i
  double min_depth = wall_bed;
  double max_speed = 0;
  bool failed = false;
};

/// What happened in a tile during one step.
struct Tally {
  double inflow = 0;  ///< m³ through the domain's boundary
  double outflow = 0;
  double fveg_cells = 0;  ///< wet cells, each weighted by FVEG's share of its edges
  double wet_cells = 0;
  double reference_speed = -1;  ///< for the paper's velocity limiter
  /// Some water moved, or is moving. Until a tile has been swept, that must be assumed.
  bool stirred = true;
  /// The edges whose cells, as far in as a halo, may have changed.
  PerEdge<bool> reached = {{true, true, true, true}};
};

struct Tile {
  /// A tile that is all wall holds no planes.
  [[nodiscard]] bool solid() const { return bed.empty(); }
  /// With the halo.
  [[nodiscard]] int width() const { return window.columns + 2 * halo; }
  [[nodiscard]] int height() const { return window.rows + 2 * halo; }

  Window window;  ///< its own cells, in the grid
  Plane<double> depth, discharge_x, discharge_y, bed;
  Plane<double> manning;  ///< empty if uniform
  /// The depth is a double, because the highest level in a deep sea is derived from it.
  Plane<double> max_depth;
  Plane<float> max_speed, arrival_time, hazard;

  /// Which of its edges end the domain.
  PerEdge<bool> outer;
  /// Along an outer edge, halo included: the mass flux in m²/s towards +x or +y that replaces the scheme's,
  /// or NaN to keep the scheme's.
  PerEdge<std::vector<double>> fixed_flux;
  /// Swept even while dry, because water may arrive from outside.
  bool forced = false;
  /// Its bed, halo included, is one level.
  bool level_bed = false;

  Survey survey;
  Tally tally;
};

}  // namespace shoal
