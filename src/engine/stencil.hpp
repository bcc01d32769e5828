// The cells around a quadrature point, gathered from the rows. A vertex and the midpoint of an edge offer
// the same members, so one pass serves both.
#if defined(SHOAL_ENGINE_STENCIL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_ENGINE_STENCIL
#undef SHOAL_ENGINE_STENCIL
#else
#define SHOAL_ENGINE_STENCIL
#endif

#include "engine/rows.hpp"
#include "numerics/evolution_broken.hpp"

HWY_BEFORE_NAMESPACE();
namespace shoal::HWY_NAMESPACE {

/// A vector of cells.
struct Cells {
  [[nodiscard]] HWY_INLINE Real operator()(Row CellRow::*quantity) const { return (row.*quantity)(i); }
  const CellRow& row;
  int i;
};

/// These stand for a stencil, and load it only when it is used.
struct VertexCursor {
  HWY_INLINE operator VertexStencil() const {
    return {means(i), south(i - 1), south(i), north(i - 1), north(i)};
  }
  const Row& means;
  const BilinearRow &south, &north;
  int i;
};

template <Axis axis>
struct EdgeCursor {
  HWY_INLINE operator EdgeStencil() const {
    return {mean(start(i), end(i + axis.dj)), turned<axis>(left(i - axis.di)), turned<axis>(right(i))};
  }
  const Row &start, &end;
  const BilinearRow &left, &right;
  int i;
};

class VertexLine {
 public:
  using Operator = VertexOperator;
  static constexpr Axis axis = x_axis;
  static constexpr bool is_vertex = true;

  VertexLine(Rows& rows, int j)
      : south_(rows.cells[j - 1]),
        north_(rows.cells[j]),
        below_(rows.recovery[j - 1]),
        above_(rows.recovery[j]),
        means_(rows.means[j]),
        weights_below_(rows.weights[j - 1]),
        weights_above_(rows.weights[j]),
        out(rows.vertices[j]) {}

  /// South-west, south-east, north-west and north-east.
  [[nodiscard]] HWY_INLINE std::array<Cells, 4> cells(int i) const {
    return {{{south_, i - 1}, {south_, i}, {north_, i - 1}, {north_, i}}};
  }
  [[nodiscard]] HWY_INLINE Real average(Row CellRow::*quantity, int i) const {
    const auto c = cells(i);
    return mean(c[0](quantity), c[1](quantity), c[2](quantity), c[3](quantity));
  }
  [[nodiscard]] HWY_INLINE Fields<VertexCursor> stencil(int i) const {
    return {{means_.H, below_.H, above_.H, i},
            {means_.u, below_.u, above_.u, i},
            {means_.v, below_.v, above_.v, i},
            {means_.b, below_.b, above_.b, i}};
  }
  /// False only if no edge that ends here gives FVEG any weight.
  [[nodiscard]] HWY_INLINE bool wanted(int i) const {
    if (!weights_below_.rough && !weights_above_.rough) return true;
    return any(min(min(weights_below_(i - 1), weights_below_(i)), weights_above_(i - 1), weights_above_(i)) >
               0);
  }

 private:
  const CellRow &south_, &north_;
  const Fields<BilinearRow>&below_, &above_;
  const Fields<Row>& means_;
  const WeightRow &weights_below_, &weights_above_;

 public:
  WaterRow& out;
};

template <Axis normal>
class MidpointLine {
 public:
  using Operator = EdgeOperator;
  static constexpr Axis axis = normal;
  static constexpr bool is_vertex = false;

  MidpointLine(Rows& rows, int j)
      : left_cells_(rows.cells[j - axis.dj]),
        right_cells_(rows.cells[j]),
        left_(rows.recovery[j - axis.dj]),
        right_(rows.recovery[j]),
        start_(rows.means[j]),
        end_(rows.means[j + axis.di]),
        weight_(rows.edges<axis>().fluxes[j].weight),
        out(rows.edges<axis>().midpoints[j]) {}

  /// Left, right, left and right: each cell fills two quadrants.
  [[nodiscard]] HWY_INLINE std::array<Cells, 4> cells(int i) const {
    return {{{left_cells_, i - axis.di}, {right_cells_, i}, {left_cells_, i - axis.di}, {right_cells_, i}}};
  }
  [[nodiscard]] HWY_INLINE Real average(Row CellRow::*quantity, int i) const {
    const auto c = cells(i);
    return mean(c[0](quantity), c[1](quantity));
  }
  /// In the edge's frame.
  [[nodiscard]] HWY_INLINE Fields<EdgeCursor<axis>> stencil(int i) const {
    EdgeCursor<axis> u = {start_.u, end_.u, left_.u, right_.u, i};
    EdgeCursor<axis> v = {start_.v, end_.v, left_.v, right_.v, i};
    return {{start_.H, end_.H, left_.H, right_.H, i},
            axis.di == 1 ? u : v,
            axis.di == 1 ? v : u,
            {start_.b, end_.b, left_.b, right_.b, i}};
  }
  [[nodiscard]] HWY_INLINE bool wanted(int i) const { return any(weight_(i) > 0); }

 private:
  const CellRow &left_cells_, &right_cells_;
  const Fields<BilinearRow>&left_, &right_;
  const Fields<Row>&start_, &end_;
  const Row& weight_;

 public:
  WaterRow& out;
};

/// The quantities of the cell rows that are normal and tangential to a line's edges.
template <class Line>
constexpr Row CellRow::*normal_velocity = Line::axis.di == 1 ? &CellRow::u : &CellRow::v;
template <class Line>
constexpr Row CellRow::*tangential_velocity = Line::axis.di == 1 ? &CellRow::v : &CellRow::u;

/// Turns the stored cones of a line into the operator's units, in the line's frame.
template <class Line>
class Cones {
 public:
  explicit Cones(const Sweep& s)
      : row_(s.rows.cones),
        g_(s.parameters.gravity),
        per_g_(1 / g_),
        tx_(0.5 * s.parameters.dt / (Line::axis.di == 1 ? s.parameters.dx : s.parameters.dy)),
        ty_(0.5 * s.parameters.dt / (Line::axis.di == 1 ? s.parameters.dy : s.parameters.dx)) {}

  HWY_INLINE Cone operator()(int i) const {
    const Real c = row_.c(i);
    return {c * per_g_, g_ * row_.per_c(i), tx_ * c, ty_ * c, row_.x(i), row_.y(i)};
  }

 private:
  const ConeRow& row_;
  double g_, per_g_, tx_, ty_;
};

}  // namespace shoal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
