// FVEG along a row: the cones, the values predicted at half a step, and the fluxes.
#if defined(SHOAL_PASSES_FVEG) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_PASSES_FVEG
#undef SHOAL_PASSES_FVEG
#else
#define SHOAL_PASSES_FVEG
#endif

#include "numerics/simpson.hpp"
#include "numerics/sources.hpp"
#include "passes/stencil.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// The circles of a line's points. `widen(i, circle)` may change them.
template <class Line, class Widen>
HWY_INLINE void find_circles(const Step& s, Span span, const Line& line, const Widen& widen, ConeRow& out) {
  const Real g = s.parameters.gravity;
  for (int i = first(span); i < span.end; i += lanes) {
    if (!line.wanted(i)) continue;
    const Circle circle =
        widen(i, Circle{line.average(normal_velocity<Line>, i), line.average(tangential_velocity<Line>, i),
                        sqrt(max(g * line.average(&CellRow::h, i), tiny))});
    const Real per_c = 1 / circle.c;
    out.c.set(i, circle.c);
    out.per_c.set(i, per_c);
    out.x.alpha.set(i, circle.u * per_c);
    out.y.alpha.set(i, circle.v * per_c);
  }
}

/// Where the seams cut them. In loops this short the processor overlaps the latencies of the square roots,
/// divisions and arc cosines.
template <class Line>
HWY_INLINE void find_chords(Span span, const Line& line, ConeRow& cones) {
  for (ChordRow* row : {&cones.x, &cones.y}) {
    for (int i = first(span); i < span.end; i += lanes) {
      if (!line.wanted(i)) continue;
      const Chord cut = chord(row->alpha(i));
      row->S.set(i, cut.S);
      row->A.set(i, cut.A);
    }
    if (!Line::is_vertex) break;
  }
}

/// Friction over half a step, with the stencil's rate k |v| weighted by depth so that a film cannot dominate.
template <class Line>
HWY_INLINE void slow_points(const Step& s, Span span, const Line& line, WaterRow& out) {
  const Real tau = 0.5 * s.parameters.dt;
  for (int i = first(span); i < span.end; i += lanes) {
    if (!line.wanted(i)) continue;
    const Real h = max(line.average(&CellRow::h, i), tiny);
    const Real factor = h / (h + tau * line.average(&CellRow::drag, i));
    out.u.set(i, out.u(i) * factor);
    out.v.set(i, out.v(i) * factor);
  }
}

template <class Line>
HWY_INLINE void converge_points(const Step& s, int j, Span span, const Line& line, WaterRow& out) {
  const Real bend = 0.5 * s.parameters.dt * Line::parallel(s.metric[j]).curvature;
  for (int i = first(span); i < span.end; i += lanes) {
    if (line.wanted(i)) out.set(i, turned<Line::axis>(converged(turned<Line::axis>(out(i)), bend)));
  }
}

template <class Line, int order, bool level_bed>
HWY_NOINLINE void evolve_row(const Step& s, int j, Span span, const Line& given, const ConeRow& cone_row,
                             WaterRow& out) {
  using Operator = typename Line::Operator;
  // A copy, which no store can alias.
  const Line line = given;
  const Cones<Line> cones(s, j, cone_row);
  for (int i = first(span); i < span.end; i += lanes) {
    if (!line.wanted(i)) continue;
    Increment change = order == 2 ? evolve<Operator, level_bed>(cones(i), line.stencil(i))
                                  : evolve<Operator>(cones(i), stencils(line, i, order));
    out.set(i, predicted_water(raised(line.value(i), change)));
  }
}

/// The evolution operator. On a level bed it leaves out the bed's terms, which are all 0.
template <class Line>
HWY_INLINE void evolve_points(const Step& s, int j, Span span, const Line& line, const ConeRow& cones,
                              bool level_bed, WaterRow& out) {
  if (s.parameters.numerics.order == 1) {
    evolve_row<Line, 1, false>(s, j, span, line, cones, out);
  } else if (level_bed) {
    evolve_row<Line, 2, true>(s, j, span, line, cones, out);
  } else {
    evolve_row<Line, 2, false>(s, j, span, line, cones, out);
  }
}

/// What the operator leaves out: the sphere's curvature, and friction.
template <class Line>
HWY_INLINE void finish_points(const Step& s, int j, Span span, const Line& line, WaterRow& points) {
  if (s.parameters.sphere) converge_points(s, j, span, line, points);
  if (s.parameters.friction) slow_points(s, span, line, points);
}

/// All these in turn, where the water is neither shallow nor transcritical. The cones are scratch space.
template <class Line>
HWY_NOINLINE void predict(const Step& s, int j, Span span, const Line line, bool level_bed, ConeRow& cones,
                          WaterRow& out) {
  const auto as_it_is = [](int, const Circle& circle) HWY_ATTR { return circle; };
  find_circles(s, span, line, as_it_is, cones);
  find_chords(span, line, cones);
  evolve_points(s, j, span, line, cones, level_bed, out);
  finish_points(s, j, span, line, out);
}

/// The three predicted points on each edge of a row, in the edge's frame.
template <Axis axis>
class EdgeLine {
 public:
  EdgeLine(int j, const Points& points)
      : start_(points.vertices[j]),
        middle_(points.midpoints[axis.dj][j]),
        end_(points.vertices[j + axis.di]) {}

  HWY_INLINE EdgePoints operator()(int i) const {
    return {turned<axis>(start_(i)), middle_(i), turned<axis>(end_(i + axis.dj))};
  }

 private:
  const WaterRow &start_, &middle_, &end_;
};

/// Starts each flux with FVEG's weighted part, which may be none.
template <Axis axis>
HWY_NOINLINE void start_fluxes(const Step& s, int j, Span span, const CellRing& cells,
                               const Points& predicted, FluxRow& out) {
  const EdgeLine<axis> edges(j, predicted);
  const CellRow& left = cells[j - axis.dj];
  const CellRow& right = cells[j];
  const Real g = s.parameters.gravity;
  for (int i = first(span); i < span.end && !out.blended; i += lanes) {
    const EdgePoints points = edges(i);
    const Flux f = advective_flux(points);
    out.set(i,
            {f.mass, f.normal, f.tangential, push(g, left(i - axis.di), points), push(g, right(i), points)});
  }
  for (int i = first(span); i < span.end && out.blended; i += lanes) {
    const Real w = out.weight(i);
    const Mask used = w > 0;
    if (!any(used)) {
      out.set(i, {0, 0, 0, 0, 0});
      continue;
    }
    const EdgePoints points = edges(i);
    const Flux f = advective_flux(points);
    out.set(i,
            {only(used, w * f.mass), only(used, w * f.normal), only(used, w * f.tangential),
             only(used, w * push(g, left(i - axis.di), points)), only(used, w * push(g, right(i), points))});
  }
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
