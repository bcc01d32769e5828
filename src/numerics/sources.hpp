// What acts on the water of one cell alone: the ground, the wind, and the turning of the Earth.
#if defined(SHOAL_NUMERICS_SOURCES) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_SOURCES
#undef SHOAL_NUMERICS_SOURCES
#else
#define SHOAL_NUMERICS_SOURCES
#endif

#include "numerics/water.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// The depth that the ground can take in a time τ, by Green and Ampt's dF/dt = K (1 + M / F). F is the depth
/// taken so far, and M the suction and ponding head times the soil's deficit. With F at the middle of the
/// interval this is a quadratic (Li, Stevens and Simons, 1976), and exact in the first instants.
HWY_INLINE Real soaking(Real K_tau, Real M, Real F) {
  const Real A = F + 0.5 * K_tau;
  const Real C = 2 * K_tau * M;
  return K_tau + C / max(A + sqrt(A * A + C), tiny);
}

struct Vector {
  Real x, y;
};

/// Garratt (1977), with the customary cap for hurricanes.
HWY_INLINE Real drag_coefficient(Real wind_speed) { return min(0.75e-3 + 0.067e-3 * wind_speed, 3.5e-3); }

/// The share of the wind's stress that water feels. A film would otherwise be driven without bound.
HWY_INLINE Real exposure(Real h) { return min(h * (1 / 0.05), 1); }

/// Turns clockwise by 2 arctan(θ/2), which keeps the length.
HWY_INLINE Vector rotated(const Vector& q, Real theta) {
  const Real t = 0.5 * theta;
  const Real sine = theta / (1 + t * t);
  return {q.x + sine * (q.y - t * q.x), q.y - sine * (q.x + t * q.y)};
}

/// Water that flows towards a pole piles up as the meridians close in. `bend` is τ tan(latitude) / R.
HWY_INLINE Water converged(const Water& w, Real bend) {
  const Real rise = w.h * max(bend * w.v, -1);
  return {w.h + rise, w.H + rise, w.u, w.v};
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
