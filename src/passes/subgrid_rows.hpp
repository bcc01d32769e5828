// The rows that a sweep over subgrid terrain keeps besides the usual ones, and its view of the tables.
#if defined(SHOAL_PASSES_SUBGRID_ROWS) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_PASSES_SUBGRID_ROWS
#undef SHOAL_PASSES_SUBGRID_ROWS
#else
#define SHOAL_PASSES_SUBGRID_ROWS
#endif

#include "numerics/bands.hpp"
#include "numerics/passage.hpp"
#include "passes/step.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// The bands of a vector of cells, or of their western or southern edges.
template <table::Place place>
class BandsAt {
 public:
  static constexpr int count = place.bands;
  static constexpr bool by_density = place.by_density;

  BandsAt(const part::Subgrid& subgrid, int i, int j)
      : shapes_(subgrid.shapes(j, 0) + i),
        conductances_(subgrid.conductances.empty() ? nullptr
                                                   : subgrid.conductances(j, place.conductance) + i),
        pitch_(subgrid.shapes.pitch()) {}

  HWY_INLINE BandOf operator()(int k) const {
    return {k == 0 ? Real(0) : number(place.bottom(k)), number(place.height(k)), number(place.share(k))};
  }
  /// Over that of the tile, if it has one.
  [[nodiscard]] HWY_INLINE Real conductance(int k) const {
    return conductances_ == nullptr ? Real(1) : load(conductances_ + k * pitch_);
  }

 private:
  [[nodiscard]] HWY_INLINE Real number(int kind) const { return load(shapes_ + kind * pitch_); }

  const float *shapes_, *conductances_;
  std::ptrdiff_t pitch_;
};

HWY_INLINE Real number_at(const part::Subgrid& subgrid, int kind, int i, int j) {
  return load(subgrid.shapes(j, kind) + i);
}

/// The share of a film that would drain in a time τ, if it kept its pace.
HWY_INLINE Real film_rate(const part::Subgrid& subgrid, int i, int j, Real film, Real tau) {
  return tau * number_at(subgrid, table::runoff, i, j) * film * inverse_cube_root(max(film, tiny));
}

/// One of a cell's edges, as the way to its neighbour.
template <Edge edge>
struct Towards {
  static constexpr int side = static_cast<int>(edge);
  static constexpr Axis axis = side < 2 ? x_axis : y_axis;
  static constexpr int sign = side % 2 == 0 ? -1 : 1;
  static constexpr int di = sign * axis.di;
  static constexpr int dj = sign * axis.dj;

  static HWY_INLINE auto bands(const part::Subgrid& subgrid, int i, int j) {
    return BandsAt<table::edge(axis.dj)>(subgrid, i + std::max(di, 0), j + std::max(dj, 0));
  }
};

template <class Visit>
HWY_INLINE void for_ways(const Visit& visit) {
  visit(Towards<Edge::west>());
  visit(Towards<Edge::east>());
  visit(Towards<Edge::south>());
  visit(Towards<Edge::north>());
}

/// The water of cells at the start of the step.
struct PoolRow {
  bool smooth;      ///< some wet cell is, in part
  Row rough;        ///< 0 where a cell is drowned and smooth, and the hybrid serves
  Row d, a, above;  ///< the level over the lowest ground, the wet share, and the level over the mean bed
  Row phi;          ///< the speed down a slope of 1
  Row per_pace;     ///< its reciprocal, as WetSums has it
  Row g_n2;         ///< that would give a flat cell the same friction
  std::array<Row, 4> y, A;      ///< by edge: the depth over its sill and its area, under the cell's level
  std::array<Row, 2> reach;     ///< by axis: the distance from the water's middle to its edges, in cells
  std::array<Row, 2> response;  ///< by axis: the share of a step's acceleration that the cell can bear
  Row freedom;      ///< the share of its velocity that it keeps in a step, if it has hardly any way out
  Row ease, sheet;  ///< see Reservoir
};

HWY_INLINE Reservoir reservoir_at(const Water& water, const PoolRow& pools, int side, int i) {
  return {water, pools.a(i), pools.above(i), pools.ease(i), pools.sheet(i), pools.A[side](i)};
}

/// What outlets add to the cells of a row.
struct OutletRow {
  bool any;
  std::array<Row, 4> closed;       ///< by edge
  std::array<Row, 2> area, width;  ///< by axis
  Row sheet, present;
  Row net, out;  ///< the depth that leaves in a step: in all, and where it leaves
};

struct FaceRow {
  HWY_INLINE Face operator()(int i) const { return {A(i), W(i), y(i), R(i), rise(i), u(i), v(i), push(i)}; }
  HWY_INLINE void set(int i, const Face& f) {
    A.set(i, f.A);
    W.set(i, f.W);
    y.set(i, f.y);
    R.set(i, f.R);
    rise.set(i, f.rise);
    u.set(i, f.u);
    v.set(i, f.v);
    push.set(i, f.push);
  }
  Row A, W, y, R, rise, u, v, push;
};

/// See PassageFlux.
struct VeerRow {
  bool any;
  Row left, right;
};

using Veers = std::array<Ring<VeerRow, 3>, 2>;
using PoolRing = Ring<PoolRow, 6>;
using OutletRing = Ring<OutletRow, 5>;

/// Above 0 where any edge of a cell follows the tables.
HWY_INLINE Real roughest_near(const PoolRing& pools, int i, int j) {
  const Row& own = pools[j].rough;
  return max(max(own(i - 1), own(i), own(i + 1)), pools[j - 1].rough(i), pools[j + 1].rough(i));
}

inline void mark_rough_neighbourhoods(int j, Span span, const PoolRing& pools, Row& out) {
  for (int i = first(span); i < span.end; i += lanes) out.set(i, roughest_near(pools, i, j));
}

struct FaceRows {
  template <Edge edge>
  HWY_INLINE FaceRow& at(int j) {
    return edge == Edge::north ? north[j] : others[static_cast<int>(edge)];
  }
  std::array<FaceRow, 3> others;
  Ring<FaceRow, 2> north;
};

struct SubgridRows {
  PoolRing pools;
  OutletRing outlets;
  FaceRows faces;
  Veers veers;
  Row share;          ///< of each edge's flux that follows the tables
  Row inland;         ///< the share of each cell's film that does not leave through an outlet
  Row deepest, felt;  ///< in the cells just updated
};

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
