// The FVEG flux: Simpson's rule over the values predicted at an edge's two ends and its midpoint
// (paper, sections 3.1 and 4.2).
#if defined(SHOAL_NUMERICS_SIMPSON) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_SIMPSON
#undef SHOAL_NUMERICS_SIMPSON
#else
#define SHOAL_NUMERICS_SIMPSON
#endif

#include "numerics/evolution.hpp"
#include "numerics/water.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// A point whose level falls below its bed is dry and still (paper, section 4.3).
HWY_INLINE Water predicted_water(const Prediction& p) {
  const Real h = p.H - p.b;
  const Mask wet = h > 0;
  return {only(wet, h), p.H, only(wet, p.u), only(wet, p.v)};
}

struct EdgePoints {
  Water start, middle, end;
};

HWY_INLINE Real simpson(Real start, Real middle, Real end) {
  return (1.0 / 6) * (start + end) + (2.0 / 3) * middle;
}

/// The advective part alone.
HWY_INLINE Flux advective_flux(const EdgePoints& p) {
  const Real q0 = p.start.h * p.start.u;
  const Real q1 = p.middle.h * p.middle.u;
  const Real q2 = p.end.h * p.end.u;
  return {simpson(q0, q1, q2), simpson(q0 * p.start.u, q1 * p.middle.u, q2 * p.end.u),
          simpson(q0 * p.start.v, q1 * p.middle.v, q2 * p.end.v), 0, 0};
}

/// The gravity part that one edge gives one cell. Unlike the paper's form it can be blended edge by edge.
HWY_INLINE Real push(Real g, const Water& cell, const EdgePoints& p) {
  return 0.5 * g *
         simpson((p.start.h + cell.h) * (p.start.H - cell.H), (p.middle.h + cell.h) * (p.middle.H - cell.H),
                 (p.end.h + cell.h) * (p.end.H - cell.H));
}

/// The paper's gravity part of a whole cell, from the points on its two opposite edges.
HWY_INLINE Real push_across(Real g, const EdgePoints& left, const EdgePoints& right) {
  return simpson(push(g, left.start, right.start.h, right.start.H),
                 push(g, left.middle, right.middle.h, right.middle.H),
                 push(g, left.end, right.end.h, right.end.H));
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
