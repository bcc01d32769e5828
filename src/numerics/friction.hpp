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

/// The backward Euler step for K = k Δt, as a factor on a velocity of the given speed.
HWY_INLINE Real slowing(Real K, Real speed) { return 2 / (1 + sqrt(1 + 4 * K * speed)); }

/// The same to second order. While friction is weak, the speed at the start of the step stands for |v|,
/// which is exact for a flow that only decays. As friction grows stiff this turns into backward Euler.
HWY_INLINE Real slowing(Real K, Real speed, Real old_speed) {
  const Real K_old = K / (1 + square(K * max(speed, old_speed)));
  const Real B = 1 + K_old * old_speed;
  return 2 / (B + sqrt(B * B + 4 * (K - K_old) * speed));
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
