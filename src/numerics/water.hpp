// The water at a point or in a cell, and what crosses an edge.
//
// Fluxes are split as in section 4.2 of the paper: the advective part, which the draining time may cut,
// and the gravity part g h ∇H, which it must not.
#if defined(SHOAL_NUMERICS_WATER) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_WATER
#undef SHOAL_NUMERICS_WATER
#else
#define SHOAL_NUMERICS_WATER
#endif

#include "numerics/real.hpp"

HWY_BEFORE_NAMESPACE();
namespace shoal::HWY_NAMESPACE {

/// Depth, level and velocity. In the frame of an edge, u is normal to it.
struct Water {
  Real h, H, u, v;
};

HWY_INLINE Water transposed(const Water& w) { return {w.h, w.H, w.v, w.u}; }

HWY_INLINE Water select(Mask m, const Water& p, const Water& q) {
  return {select(m, p.h, q.h), select(m, p.H, q.H), select(m, p.u, q.u), select(m, p.v, q.v)};
}

struct Flux {
  Real mass, normal, tangential;  ///< advective fluxes of h, hu and hv
  Real left, right;               ///< gravity part, as the cell on each side feels it
};

/// g ∫ h dH from the centre of a cell to a point on its edge, by the trapezoidal rule. It vanishes in a lake
/// at rest. On a flat bed it is g/2 (h² − h_cell²), so that momentum is conserved.
HWY_INLINE Real push(Real g, const Water& cell, Real h, Real H) {
  return 0.5 * g * (h + cell.h) * (H - cell.H);
}

}  // namespace shoal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
