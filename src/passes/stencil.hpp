// The cells around a quadrature point, gathered from the rows. A vertex and the midpoint of an edge offer
// the same members, so one pass serves both.
#if defined(SHOAL_PASSES_STENCIL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_PASSES_STENCIL
#undef SHOAL_PASSES_STENCIL
#else
#define SHOAL_PASSES_STENCIL
#endif

#include <utility>

#include "numerics/evolution_broken.hpp"
#include "passes/step.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// A vector of cells.
struct Cells {
  [[nodiscard]] HWY_INLINE Real operator()(Row CellRow::*quantity) const { return (row.*quantity)(i); }
  [[nodiscard]] HWY_INLINE Level level() const { return row.H(i); }
  const CellRow& row;
  int i;
};

/// These stand for a stencil, and load it only when it is used.
struct VertexCursor {
  HWY_INLINE operator VertexStencil() const { return {south(i - 1), south(i), north(i - 1), north(i)}; }
  const BilinearRow &south, &north;
  int i;
};

template <Axis axis>
struct EdgeCursor {
  HWY_INLINE operator EdgeStencil() const {
    return {turned<axis>(left(i - axis.di)), turned<axis>(right(i))};
  }
  const BilinearRow &left, &right;
  int i;
};

class VertexLine {
 public:
  using Operator = VertexOperator;
  using Stencil = VertexStencil;
  static constexpr Axis axis = x_axis;
  static constexpr bool is_vertex = true;
  static const Parallel& parallel(const RowMetric& row) { return row.south; }

  /// `weights` is null if FVEG carries every edge.
  VertexLine(int j, const CellRing& cells, const Recovery& recovery, const WeightRing* weights = nullptr)
      : south_(cells[j - 1]),
        north_(cells[j]),
        below_(recovery.cells[j - 1]),
        above_(recovery.cells[j]),
        means_(recovery.means[j]),
        weight_(weights != nullptr && (*weights)[j].rough ? &(*weights)[j].corner : nullptr) {}

  /// South-west, south-east, north-west and north-east.
  [[nodiscard]] HWY_INLINE std::array<Cells, 4> cells(int i) const {
    return {{{south_, i - 1}, {south_, i}, {north_, i - 1}, {north_, i}}};
  }
  [[nodiscard]] HWY_INLINE Real average(Row CellRow::*quantity, int i) const {
    const auto c = cells(i);
    return mean(c[0](quantity), c[1](quantity), c[2](quantity), c[3](quantity));
  }
  /// The recovery's values at the points.
  [[nodiscard]] HWY_INLINE Prediction value(int i) const {
    return {means_.H(i), means_.u(i), means_.v(i), means_.b(i)};
  }
  static HWY_INLINE Stencil stencil_of(const std::array<Bilinear, 4>& f) { return {f[0], f[1], f[2], f[3]}; }
  [[nodiscard]] HWY_INLINE Fields<VertexCursor> stencil(int i) const {
    return {
        {below_.H, above_.H, i}, {below_.u, above_.u, i}, {below_.v, above_.v, i}, {below_.b, above_.b, i}};
  }
  /// False only if no edge that ends here gives FVEG any weight.
  [[nodiscard]] HWY_INLINE bool wanted(int i) const { return weight_ == nullptr || any((*weight_)(i) > 0); }

 private:
  const CellRow &south_, &north_;
  const Fields<BilinearRow>&below_, &above_;
  const MeanRow& means_;
  const Row* weight_;  ///< null if it is 1 everywhere
};

template <Axis normal>
class MidpointLine {
 public:
  using Operator = EdgeOperator;
  using Stencil = EdgeStencil;
  static constexpr Axis axis = normal;
  static constexpr bool is_vertex = false;
  static const Parallel& parallel(const RowMetric& row) { return axis.di == 1 ? row.centre : row.south; }

  MidpointLine(int j, const CellRing& cells, const Recovery& recovery, const FluxRow& weighed)
      : left_cells_(cells[j - axis.dj]),
        right_cells_(cells[j]),
        left_(recovery.cells[j - axis.dj]),
        right_(recovery.cells[j]),
        start_(recovery.means[j]),
        end_(recovery.means[j + axis.di]),
        weight_(weighed.weight),
        blended_(weighed.blended) {}

  /// Left, right, left and right: each cell fills two quadrants.
  [[nodiscard]] HWY_INLINE std::array<Cells, 4> cells(int i) const {
    return {{{left_cells_, i - axis.di}, {right_cells_, i}, {left_cells_, i - axis.di}, {right_cells_, i}}};
  }
  [[nodiscard]] HWY_INLINE Real average(Row CellRow::*quantity, int i) const {
    const auto c = cells(i);
    return mean(c[0](quantity), c[1](quantity));
  }
  /// This and the stencil are in the edge's frame.
  [[nodiscard]] HWY_INLINE Prediction value(int i) const {
    const Real u = mean(start_.u(i), end_.u(i + axis.dj));
    const Real v = mean(start_.v(i), end_.v(i + axis.dj));
    return {mean(start_.H(i), end_.H(i + axis.dj)), axis.di == 1 ? u : v, axis.di == 1 ? v : u,
            mean(start_.b(i), end_.b(i + axis.dj))};
  }
  static HWY_INLINE Stencil stencil_of(const std::array<Bilinear, 4>& f) { return {f[0], f[1]}; }
  [[nodiscard]] HWY_INLINE Fields<EdgeCursor<axis>> stencil(int i) const {
    EdgeCursor<axis> u = {left_.u, right_.u, i};
    EdgeCursor<axis> v = {left_.v, right_.v, i};
    return {{left_.H, right_.H, i}, axis.di == 1 ? u : v, axis.di == 1 ? v : u, {left_.b, right_.b, i}};
  }
  [[nodiscard]] HWY_INLINE bool wanted(int i) const { return !blended_ || any(weight_(i) > 0); }

 private:
  const CellRow &left_cells_, &right_cells_;
  const Fields<BilinearRow>&left_, &right_;
  const MeanRow &start_, &end_;
  const Row& weight_;
  bool blended_;
};

/// The quantities of the cell rows that are normal and tangential to a line's edges.
template <class Line>
constexpr Row CellRow::*normal_velocity = Line::axis.di == 1 ? &CellRow::u : &CellRow::v;
template <class Line>
constexpr Row CellRow::*tangential_velocity = Line::axis.di == 1 ? &CellRow::v : &CellRow::u;

/// The stencils at either order. At first order the water has no slopes, and its correction is the whole
/// difference between each cell and the point, which leaves the operator for constant data.
template <class Line>
HWY_INLINE Fields<typename Line::Stencil> stencils(const Line& line, int i, int order) {
  const auto w = line.stencil(i);
  if (order == 2) return {w.H, w.u, w.v, w.b};
  const Prediction value = line.value(i);
  const auto cells = line.cells(i);
  Fields<std::array<Bilinear, 4>> f;
  for (int k = 0; k < 4; ++k) {
    f.H[k] = {0, 0, 0, cells[k].level() - value.H};
    f.u[k] = {0, 0, 0, cells[k](normal_velocity<Line>) - value.u};
    f.v[k] = {0, 0, 0, cells[k](tangential_velocity<Line>) - value.v};
  }
  return {Line::stencil_of(f.H), Line::stencil_of(f.u), Line::stencil_of(f.v), w.b};
}

/// Turns the stored cones of a line into the operator's units, in the line's frame.
template <class Line>
class Cones {
 public:
  Cones(const Step& s, int j, const ConeRow& cones)
      : row_(cones),
        g_(s.parameters.gravity),
        per_g_(1 / g_),
        tx_(0.5 * s.parameters.dt / Line::parallel(s.metric[j]).dx),
        ty_(0.5 * s.parameters.dt / s.parameters.dy) {
    if (Line::axis.dj == 1) std::swap(tx_, ty_);
  }

  HWY_INLINE Cone operator()(int i) const {
    const Real c = row_.c(i);
    return {c * per_g_, g_ * row_.per_c(i), tx_ * c, ty_ * c, row_.x(i), row_.y(i)};
  }

 private:
  const ConeRow& row_;
  double g_, per_g_, tx_, ty_;
};

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
