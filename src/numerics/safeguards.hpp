// What keeps the update sound as cells dry: the draining time and the two limits on velocity.
#if defined(SHOAL_NUMERICS_SAFEGUARDS) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_SAFEGUARDS
#undef SHOAL_NUMERICS_SAFEGUARDS
#else
#define SHOAL_NUMERICS_SAFEGUARDS
#endif

#include "numerics/real.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// The depth that the mass fluxes would take from a cell in a whole step. `lx` and `ly` are Δt/Δx and Δt/Δy.
HWY_INLINE Real outflow(Real lx, Real ly, Real west, Real east, Real south, Real north) {
  return lx * (max(east, 0) - min(west, 0)) + ly * (max(north, 0) - min(south, 0));
}

/// The draining time as a share of the step, at most 1 (paper, section 4.1). Scaling each advective flux by
/// the share of the cell that it leaves keeps every depth non-negative, whatever the flux.
HWY_INLINE Real draining_share(Real h, Real outflow) { return select(outflow > h, h / outflow, 1); }

/// The greatest speed that this water can reach on a flat bed: that of its front over dry land.
/// The update holds each cell below the greatest of these among itself and its four neighbours.
HWY_INLINE Real front_speed(Real g, Real h, Real u, Real v) { return sqrt(u * u + v * v) + 2 * sqrt(g * h); }

/// The paper's limiter for nearly dry cells (section 4.4), as a factor on the velocity.
/// It maps speeds above the reference smoothly to below twice the reference.
HWY_INLINE Real thin_water_factor(Real speed, Real reference) {
  const Real ratio = reference / max(speed, tiny);
  return select(speed > reference, ratio * (2 - ratio), 1);
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
