// FVEG along a row: the cones, the values predicted at half a step, and the fluxes.
#if defined(SHOAL_ENGINE_PASS_FVEG) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_ENGINE_PASS_FVEG
#undef SHOAL_ENGINE_PASS_FVEG
#else
#define SHOAL_ENGINE_PASS_FVEG
#endif

#include "engine/pass_shore.hpp"
#include "numerics/sources.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// Where the stencil holds both subcritical and supercritical cells, the circle around all of theirs.
template <class Line>
HWY_INLINE Circle entropy_fixed(const Line& line, int i, Real g, const Circle& average) {
  const auto cells = line.cells(i);
  Real lowest = wall_bed;
  Real highest = 0;
  for (const Cells& cell : cells) {
    const Real excess = supercriticality(cell(&CellRow::h), cell(&CellRow::u), cell(&CellRow::v), g);
    lowest = min(lowest, excess);
    highest = max(highest, excess);
  }
  const Mask transonic = (lowest < 0) & (highest > 0);
  if (!any(transonic)) return average;
  std::array<Circle, 4> c;
  for (int k = 0; k < 4; ++k) {
    c[k] = {cells[k](normal_velocity<Line>), cells[k](tangential_velocity<Line>),
            sqrt(g * cells[k](&CellRow::h))};
  }
  return select(transonic, Line::is_vertex ? enclosing(c[0], c[1], c[2], c[3]) : enclosing(c[0], c[1]),
                average);
}

/// Boundaries make water exactly critical. There √(1 − α²) would magnify round-off to 1e-8.
inline void snap_to_critical(Row& alpha, Span span) {
  for (int i = first(span); i < span.end; i += lanes) {
    alpha.set(i, select(abs(abs(alpha(i)) - 1) < 1e-13, with_sign(1, alpha(i)), alpha(i)));
  }
}

/// The square roots, divisions and arc cosines. In loops this short the processor overlaps their latencies.
template <class Line>
HWY_INLINE void find_cones(const Sweep& s, const Line& line, Span span) {
  ConeRow& out = s.rows.cones;
  const Real g = s.parameters.gravity;
  // The hybrid leaves all transcritical flow to MUSCL.
  const bool paper = s.parameters.numerics.scheme == Scheme::fveg;
  const bool fix = paper && s.parameters.numerics.entropy_fix;
  for (int i = first(span); i < span.end; i += lanes) {
    if (!line.wanted(i)) continue;
    Circle circle = {line.average(normal_velocity<Line>, i), line.average(tangential_velocity<Line>, i),
                     sqrt(max(g * line.average(&CellRow::h, i), tiny))};
    if (fix) circle = entropy_fixed(line, i, g, circle);
    const Real per_c = 1 / circle.c;
    out.c.set(i, circle.c);
    out.per_c.set(i, per_c);
    out.x.alpha.set(i, circle.u * per_c);
    out.y.alpha.set(i, circle.v * per_c);
  }
  for (ChordRow* row : {&out.x, &out.y}) {
    if (paper) snap_to_critical(row->alpha, span);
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
HWY_INLINE void slow_points(const Sweep& s, const Line& line, Span span) {
  const Real tau = 0.5 * s.parameters.dt;
  for (int i = first(span); i < span.end; i += lanes) {
    if (!line.wanted(i)) continue;
    const Real h = max(line.average(&CellRow::h, i), tiny);
    const Real factor = h / (h + tau * line.average(&CellRow::drag, i));
    line.out.u.set(i, line.out.u(i) * factor);
    line.out.v.set(i, line.out.v(i) * factor);
  }
}

template <class Line>
HWY_INLINE void converge_points(const Sweep& s, const Line& line, int j, Span span) {
  const Real bend = 0.5 * s.parameters.dt * Line::parallel(s.metric(j)).curvature;
  for (int i = first(span); i < span.end; i += lanes) {
    if (line.wanted(i)) line.out.set(i, turned<Line::axis>(converged(turned<Line::axis>(line.out(i)), bend)));
  }
}

template <class Line, int order, bool level_bed>
HWY_NOINLINE void evolve_points(const Sweep& s, int j, Span span) {
  using Operator = typename Line::Operator;
  const Line line(s.rows, j);
  const Cones<Line> cones(s, j);
  for (int i = first(span); i < span.end; i += lanes) {
    if (!line.wanted(i)) continue;
    Increment change = order == 2 ? evolve<Operator, level_bed>(cones(i), line.stencil(i))
                                  : evolve<Operator>(cones(i), stencils(line, i, order));
    line.out.set(i, predicted_water(raised(line.value(i), change)));
  }
}

template <class Line>
HWY_NOINLINE void predict(const Sweep& s, int j, Span span) {
  const Line line(s.rows, j);
  find_cones(s, line, span);
  if (s.parameters.numerics.order == 1) {
    evolve_points<Line, 1, false>(s, j, span);
  } else if (ignores_bed(s)) {
    evolve_points<Line, 2, true>(s, j, span);
  } else {
    evolve_points<Line, 2, false>(s, j, span);
  }
  if (s.parameters.numerics.scheme == Scheme::fveg) predict_at_shore(s, line, j, span);
  if (s.parameters.sphere) converge_points(s, line, j, span);
  if (s.parameters.friction) slow_points(s, line, span);
}

/// The three predicted points on each edge of a row, in the edge's frame.
template <Axis axis>
class EdgeLine {
 public:
  EdgeLine(Rows& rows, int j)
      : start_(rows.vertices[j]),
        middle_(rows.edges<axis>().midpoints[j]),
        end_(rows.vertices[j + axis.di]) {}

  HWY_INLINE EdgePoints operator()(int i) const {
    return {turned<axis>(start_(i)), middle_(i), turned<axis>(end_(i + axis.dj))};
  }

 private:
  const WaterRow &start_, &middle_, &end_;
};

/// Starts each flux with FVEG's weighted part, which may be none.
template <Axis axis>
HWY_NOINLINE void start_fluxes(const Sweep& s, int j, Span span) {
  const EdgeLine<axis> edges(s.rows, j);
  const CellRow& left = s.rows.cells[j - axis.dj];
  const CellRow& right = s.rows.cells[j];
  FluxRow& out = s.rows.edges<axis>().fluxes[j];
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

/// The paper's gravity part belongs to whole cells. Each cell of row j books it on its far edge.
template <Axis axis>
void gravity_by_cell(const Sweep& s, int j, Span span) {
  const EdgeLine<axis> near(s.rows, j);
  const EdgeLine<axis> far(s.rows, j + axis.dj);
  Row& near_push = s.rows.edges<axis>().fluxes[j].right;
  Row& far_push = s.rows.edges<axis>().fluxes[j + axis.dj].left;
  for (int i = first(span); i < span.end; i += lanes) {
    near_push.set(i, 0);
    far_push.set(i + axis.di, push_across(s.parameters.gravity, near(i), far(i + axis.di)));
  }
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
