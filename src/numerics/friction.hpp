// Manning friction, dv/dt = −k |v| v with k = g n² / h^(4/3). It is implicit everywhere, so it never
// reverses a flow or shortens the step, and it keeps a steady balance with gravity exactly.
#if defined(SHOAL_NUMERICS_FRICTION) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_FRICTION
#undef SHOAL_NUMERICS_FRICTION
#else
#define SHOAL_NUMERICS_FRICTION
#endif

#include "numerics/elementary.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

HWY_INLINE Real friction_coefficient(Real g_n2, Real h) {
  return g_n2 * square(square(inverse_cube_root(h)));
}

/// The coefficient at a depth near that for which it is known. Where friction sets the speed, the depth alone
/// carries a flood wave, and a speed that lagged behind it would make the wave grow.
HWY_INLINE Real deepened(Real k, Real h, Real new_h) {
  const Real ratio = clamp(h / max(new_h, tiny), 0.5, 2);
  return k * ratio * (2.0 / 3 + (1.0 / 3) * ratio);
}

/// The backward Euler step for K = k Δt, as a factor on a velocity of the given speed.
HWY_INLINE Real slowing(Real K, Real speed) { return 2 / (1 + sqrt(1 + 4 * K * speed)); }

/// The same to second order, for a K at the depth of half a step, which is `ratio` times the new one. While
/// friction is weak, the speed at the start of the step stands for |v|, which is exact for a flow that only
/// decays. As friction grows stiff this turns into backward Euler, and gives the discharge of the new depth,
/// as h^(5/3).
HWY_INLINE Real slowing(Real K, Real speed, Real old_speed, Real ratio) {
  const Real K_old = K / (1 + square(K * max(speed, old_speed)));
  const Real K_new = (K - K_old) * (1 + (10.0 / 3) * (ratio - 1));
  const Real B = 1 + K_old * old_speed;
  return 2 / (B + sqrt(B * B + 4 * K_new * speed));
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
