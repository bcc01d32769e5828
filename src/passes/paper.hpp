// The passes that only the paper's own scheme has, but for its shoreline.
#if defined(SHOAL_PASSES_PAPER) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_PASSES_PAPER
#undef SHOAL_PASSES_PAPER
#else
#define SHOAL_PASSES_PAPER
#endif

#include "numerics/safeguards.hpp"
#include "passes/fveg.hpp"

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

/// The paper's gravity part belongs to whole cells. Each cell of row j books it on its far edge.
template <Axis axis>
void gravity_by_cell(const Step& s, int j, Span span, const Points& points, Fluxes& fluxes) {
  const EdgeLine<axis> near(j, points);
  const EdgeLine<axis> far(j + axis.dj, points);
  Row& near_push = fluxes[axis.dj][j].right;
  Row& far_push = fluxes[axis.dj][j + axis.dj].left;
  for (int i = first(span); i < span.end; i += lanes) {
    near_push.set(i, 0);
    far_push.set(i + axis.di, push_across(s.parameters.gravity, near(i), far(i + axis.di)));
  }
}

/// The greatest speed where the water is not thin, or −1 if it is thin everywhere.
inline double reference_speed(const Step& s, const part::Water& water) {
  const Span span = s.own_columns();
  Real fastest = -1;
  for (int j = halo; j < s.height - halo; ++j) {
    for (int i = first(span); i < span.end; i += lanes) {
      const Real h = load(water.depth[j] + i);
      const Real q = sqrt(square(load(water.discharge_x.row<Scalar>(j) + i)) +
                          square(load(water.discharge_y.row<Scalar>(j) + i)));
      fastest = max(fastest, select(inside(span, i) & (h > s.parameters.thin_depth), q / max(h, tiny), -1));
    }
  }
  return greatest(fastest);
}

/// The velocity limiter, given the greatest reference speed of all tiles.
inline void limit_thin_water(const Step& s, double reference, part::Water& water) {
  const Span span = s.own_columns();
  for (int j = halo; j < s.height - halo; ++j) {
    for (int i = first(span); i < span.end; i += lanes) {
      const Real h = load(water.depth[j] + i);
      const Mask thin = (h > 0) & (h < s.parameters.thin_depth);
      if (!any(thin)) continue;
      const Real qx = load(water.discharge_x.row<Scalar>(j) + i);
      const Real qy = load(water.discharge_y.row<Scalar>(j) + i);
      const Real factor = select(thin, thin_water_factor(sqrt(qx * qx + qy * qy) / h, reference), 1);
      store(water.discharge_x.row<Scalar>(j) + i, factor * qx);
      store(water.discharge_y.row<Scalar>(j) + i, factor * qy);
    }
  }
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
