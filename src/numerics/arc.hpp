// Moments m_ij = ∫ cosⁱθ sinʲθ dθ of an arc, from its end points: no sine or cosine is evaluated.
#if defined(SHOAL_NUMERICS_ARC) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_ARC
#undef SHOAL_NUMERICS_ARC
#else
#define SHOAL_NUMERICS_ARC
#endif

#include "numerics/cone.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

struct Direction {
  Real c, s;  ///< cos θ, sin θ
};

struct Moments {
  Real m00, m10, m01, m20, m11, m02, m30, m21, m12, m31, m22;
};

HWY_INLINE Moments moments(Direction p, Direction q, Real angle) {
  const Real pcc = p.c * p.c;
  const Real pss = p.s * p.s;
  const Real qcc = q.c * q.c;
  const Real qss = q.s * q.s;
  const Real pcs = p.c * p.s;
  const Real qcs = q.c * q.s;
  Moments m;
  m.m00 = angle;
  m.m10 = q.s - p.s;
  m.m01 = p.c - q.c;
  m.m20 = 0.5 * (angle + (qcs - pcs));
  m.m11 = 0.5 * (pcc - qcc);
  m.m02 = angle - m.m20;
  m.m21 = (1.0 / 3) * (pcc * p.c - qcc * q.c);
  m.m12 = (1.0 / 3) * (qss * q.s - pss * p.s);
  m.m30 = m.m10 - m.m12;
  m.m31 = m.m11 * mean(pcc, qcc);
  m.m22 = 0.125 * (angle - qcs * (qcc - qss) + pcs * (pcc - pss));
  return m;
}

/// Whether the circle reaches the quadrant that lies downwind in both directions: only in subcritical flow.
HWY_INLINE Mask reaches_quadrant(const Cone& k) { return square(k.x.alpha) + square(k.y.alpha) < 1; }

/// The arc in that quadrant, arcsin β < θ < arccos α, in the frame mirrored so that α, β >= 0.
HWY_INLINE Moments quadrant_moments(const Cone& k) {
  return moments({k.y.S, min(abs(k.y.alpha), 1)}, {min(abs(k.x.alpha), 1), k.x.S}, k.x.A + k.y.A - pi / 2);
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
