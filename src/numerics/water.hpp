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

#include "numerics/level.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// Depth, level and velocity. In the frame of an edge, u is normal to it.
template <class Elevation>
struct WaterOf {
  Real h;
  Elevation H;
  Real u, v;
};

using Water = WaterOf<Level>;
/// A slope or a correction of each.
using Change = WaterOf<Real>;

template <class Elevation>
HWY_INLINE WaterOf<Elevation> transposed(const WaterOf<Elevation>& w) {
  return {w.h, w.H, w.v, w.u};
}

HWY_INLINE Water select(Mask m, const Water& p, const Water& q) {
  return {select(m, p.h, q.h), select(m, p.H, q.H), select(m, p.u, q.u), select(m, p.v, q.v)};
}

struct Flux {
  Real mass, normal, tangential;  ///< advective fluxes of h, hu and hv
  Real left, right;               ///< gravity part, as the cell on each side feels it
};

/// g ∫ h dH from the centre of a cell to a point on its edge, by the trapezoidal rule. It vanishes in a lake
/// at rest. On a flat bed it is g/2 (h² − h_cell²), so that momentum is conserved.
HWY_INLINE Real push(Real g, const Water& cell, Real h, const Level& H) {
  return 0.5 * g * (h + cell.h) * (H - cell.H);
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
