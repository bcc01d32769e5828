// The integrals of the evolution operator over the parts of the sonic circle, as weights on the data.
// They depend on the cone alone, so all four fields share them. See evolution.hpp for the notation.
//
// The formulas hold for flow towards +x and +y. Terms that are odd in x or y take the sign of the flow,
// which spares mirroring the data.
#if defined(SHOAL_NUMERICS_WEIGHTS) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_WEIGHTS
#undef SHOAL_NUMERICS_WEIGHTS
#else
#define SHOAL_NUMERICS_WEIGHTS
#endif

#include "numerics/arc.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// Weights on a kink of the recovery and on a jump of the correction.
struct Pair {
  Real kink, jump;
};

/// The half plane X > 0.
struct HalfPlane {
  Pair level, normal, tangential;  ///< each field's share in its own prediction
  Pair along;                      ///< of the derivative along x
  Real across;                     ///< q's share in the derivative along y
  Real shear;                      ///< q's share in the other velocity
  Real bed, bed_twist;
};

HWY_INLINE HalfPlane half_plane(const Cone& k) {
  const Mask back = k.x.alpha < 0;
  const Real a = min(abs(k.x.alpha), 1);
  const Real S = k.x.S;
  const Real A = k.x.A;

  // ∫(cos θ − a) times 1/2, cos θ, sin²θ and cos θ sin²θ over −A < θ < A.
  const Real aS = a * S;
  const Real S3 = (2.0 / 3) * S * (S * S);
  const Real k0 = S - a * A;
  const Real k1 = A - aS;
  const Real k2 = S3 - a * k1;
  const Real k3 = 0.25 * (A - aS * (a * a - S * S)) - a * S3;

  const Real arc = (1 / pi) * A;
  const Real signed_arc = flip(back, arc);
  const Real bulge = flip(back, (0.5 / pi) * aS);
  const Real area = k.rx * k.ry;
  const Real level = k.rx * (0.5 * k0);
  const Real tangential = k.rx * (0.75 * k2) - level;
  return {.level = {level, signed_arc},
          .normal = {level - tangential, signed_arc + bulge},
          .tangential = {tangential, signed_arc - bulge},
          .along = {flip(back, k.rx * ((1 / pi) * k1)), arc},
          .across = area * ((1 / pi) * k2),
          .shear = flip(back, area * (0.75 * k3)),
          .bed = (a * k.rx) * arc,
          .bed_twist = (area * k.y.alpha) * ((1 / pi) * k0)};
}

/// The quadrant X > 0, Y > 0.
struct Quadrant {
  Pair level, u, v;       ///< each field's share in its own prediction
  Pair along_x, along_y;  ///< of the two derivatives
  Pair shear;             ///< each velocity's share in the other
  Real bed;
};

HWY_INLINE Quadrant quadrant(const Cone& k) {
  const Mask back_x = k.x.alpha < 0;
  const Mask back_y = k.y.alpha < 0;
  const Mask crossed = back_x ^ back_y;
  const Real a = min(abs(k.x.alpha), 1);
  const Real b = min(abs(k.y.alpha), 1);
  const Moments m = quadrant_moments(k);

  // ∫(cos θ − a)(sin θ − b) times 1, cos, sin, cos² and cos sin.
  const Real y_1 = m.m01 - b * m.m00;
  const Real y_c = m.m11 - b * m.m10;
  const Real y_cc = m.m21 - b * m.m20;
  const Real y_cs = m.m12 - b * m.m11;
  const Real n_1 = y_c - a * y_1;
  const Real n_c = y_cc - a * y_c;
  const Real n_s = y_cs - a * (m.m02 - b * m.m01);
  const Real n_cc = (m.m31 - b * m.m30) - a * y_cc;
  const Real n_cs = (m.m22 - b * m.m21) - a * y_cs;
  const Real n_b = a * y_1 + b * (m.m10 - a * m.m00);

  const Mask reached = reaches_quadrant(k);
  const Real area = only(reached, k.rx * k.ry);
  const Real per_turn = only(reached, 0.5 / pi);
  const Real signed_turn = flip(crossed, per_turn);
  const Real arc = per_turn * m.m00;
  const Real signed_arc = signed_turn * m.m00;
  const Real bulge = signed_turn * (m.m20 - 0.5 * m.m00);
  const Real level = area * (0.25 * n_1);
  const Real u = area * (0.75 * n_cc) - level;
  const Real area_over_pi = (1 / pi) * area;
  return {.level = {level, signed_arc},
          .u = {u, signed_arc + bulge},
          .v = {level - u, signed_arc - bulge},
          .along_x = {flip(back_x, area_over_pi * n_c), flip(back_y, arc)},
          .along_y = {flip(back_y, area_over_pi * n_s), flip(back_x, arc)},
          .shear = {flip(crossed, area * (0.75 * n_cs)), per_turn * m.m11},
          .bed = area_over_pi * (0.5 * n_b)};
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
