// The sonic cone of a quadrature point, and the entropy fix that widens it (paper, sections 3.2 and 3.4).
//
// Waves that reach the point after τ = Δt/2 start on the circle of radius τc̄ about −τ(ū, v̄).
#if defined(SHOAL_NUMERICS_CONE) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_CONE
#undef SHOAL_NUMERICS_CONE
#else
#define SHOAL_NUMERICS_CONE
#endif

#include "numerics/elementary.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// The state about which the equations are linearised: a circle in velocity space.
struct Circle {
  Real u, v, c;
};

/// How the grid line through the point cuts the circle, across one axis.
struct Chord {
  Real alpha;  ///< Froude number along the axis, with its sign
  Real S;      ///< √(1 − a²), where a = min(|α|, 1)
  Real A;      ///< arccos a: half the angle of the arc that lies downwind of the line
};

/// The circle in the units that the operators use. Lengths are in cells, so cells need not be square.
struct Cone {
  Real c_over_g, g_over_c;
  Real rx, ry;  ///< radius
  Chord x, y;
};

HWY_INLINE Chord chord(Real alpha) {
  const Real a = min(abs(alpha), 1);
  const Real S = sqrt((1 - a) * (1 + a));
  return {alpha, S, arccos(a, S)};
}

HWY_INLINE Cone transposed(const Cone& k) { return {k.c_over_g, k.g_over_c, k.ry, k.rx, k.y, k.x}; }

/// The smallest circle that holds both. Where one holds the other, `reach` is 0 or 1 and picks it.
HWY_INLINE Circle enclosing(const Circle& p, const Circle& q) {
  const Real d = sqrt(square(q.u - p.u) + square(q.v - p.v));
  const Real reach = clamp(0.5 + 0.5 * (q.c - p.c) / max(d, tiny), 0, 1);
  return {p.u + reach * (q.u - p.u), p.v + reach * (q.v - p.v), max(p.c, q.c, 0.5 * (p.c + q.c + d))};
}

HWY_INLINE Circle enclosing(const Circle& sw, const Circle& se, const Circle& nw, const Circle& ne) {
  return enclosing(enclosing(sw, ne), enclosing(se, nw));
}

HWY_INLINE Circle select(Mask m, const Circle& yes, const Circle& no) {
  return {select(m, yes.u, no.u), select(m, yes.v, no.v), select(m, yes.c, no.c)};
}

/// Positive where the flow is supercritical. Boundaries make water exactly critical; the margin keeps
/// round-off from deciding its side.
HWY_INLINE Real supercriticality(Real h, Real u, Real v, Real g) {
  return u * u + v * v - (1 + 1e-9) * g * h;
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
