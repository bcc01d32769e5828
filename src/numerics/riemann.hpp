// The flux between two states on a stepped bed: the hydrostatic reconstruction of Chen and Noelle (2017)
// and an HLL solver with Einfeldt's wave speeds.
#if defined(SHOAL_NUMERICS_RIEMANN) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_RIEMANN
#undef SHOAL_NUMERICS_RIEMANN
#else
#define SHOAL_NUMERICS_RIEMANN
#endif

#include "numerics/water.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// The level of `own` above the edge's bed b* = min(max(b_l, b_r), min(H_l, H_r)). Only the difference of the
/// levels enters, so a lake at rest gives both sides the same bits.
HWY_INLINE Real above_step(const Water& own, const Water& other) {
  const Real rise = other.H - own.H;
  return max(min(own.h, other.h - rise), -rise, 0);
}

/// The gravity parts count from the two given states to the edge. With a `slip` of 1, the flow along the edge
/// is taken from upwind alone.
HWY_INLINE Flux riemann_flux(Real g, const Water& l, const Water& r, Real slip = 0) {
  // 1. The depths that meet over the step.
  const Real above_l = above_step(l, r);
  const Real above_r = above_step(r, l);
  const Real h_l = min(above_l, l.h);
  const Real h_r = min(above_r, r.h);

  // 2. The slowest and fastest waves. These speeds are continuous as either side dries.
  const Real c_l = sqrt(g * h_l);
  const Real c_r = sqrt(g * h_r);
  const Real u_roe = (c_l * l.u + c_r * r.u) / max(c_l + c_r, tiny);
  const Real c_roe = sqrt(g * mean(h_l, h_r));
  const Real s_l = min(l.u - c_l, u_roe - c_roe, 0);
  const Real s_r = max(r.u + c_r, u_roe + c_roe, 0);
  const Real per_fan = 1 / max(s_r - s_l, tiny);

  // 3. What each side sends across. Both carry their flow along the edge too, which damps the ripples that
  //    a sharp shear wave would leave behind a strong jump, but drags on a river.
  const Real from_l = (s_r * per_fan) * (h_l * (l.u - s_l));
  const Real from_r = (s_l * per_fan) * (h_r * (s_r - r.u));
  const Real undone = slip * min(from_l, -from_r);

  // 4. The pressure in the fan, and the weight of water that falls over the step.
  const Real pressure_jump = 0.5 * g * (h_r + h_l) * (h_r - h_l) * per_fan;
  return {from_l + from_r, from_l * l.u + from_r * r.u, (from_l - undone) * l.v + (from_r + undone) * r.v,
          0.5 * g * (l.h + h_l) * (h_l - above_l) - s_l * pressure_jump,
          0.5 * g * (r.h + h_r) * (h_r - above_r) - s_r * pressure_jump};
}

/// What a wall shows to the water beside it.
HWY_INLINE Water reflected(const Water& w) { return {w.h, w.H, -w.u, w.v}; }

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
