// The evolution operator E = E^bilin(recovery) + E^const(correction) in closed form (paper, sections 3.2
// and 4.5; docs/method.md lists the misprints that this corrects).
//
// Put the point at the origin, and let X and Y be the coordinates that grow downwind. Each field is
//
//   f = base(x, y) + [X>0] X (p + q y) + [Y>0] Y (r + s x) + [X>0][Y>0] t X Y      the continuous recovery
//     + δ⁰ + [X>0] δˣ + [Y>0] δʸ + [X>0][Y>0] δᶻ                                   the correction
//
// where `base` belongs to the upwind cell. The operator is linear, so it is a sum over the whole circle,
// two half planes and a quadrant. It predicts the bed too: b(P) takes the correction by arc length as the
// level does, so that the depth H(P) − b(P) is as smooth as the depths in the cells.
#if defined(SHOAL_NUMERICS_EVOLUTION) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_EVOLUTION
#undef SHOAL_NUMERICS_EVOLUTION
#else
#define SHOAL_NUMERICS_EVOLUTION
#endif

#include "numerics/arc.hpp"
#include "numerics/recovery.hpp"

HWY_BEFORE_NAMESPACE();
namespace shoal::HWY_NAMESPACE {

/// A bilinear function about the point, and a constant correction.
struct Piece {
  Real f, x, y, xy, delta;
};

/// What changes across a grid line: p and q as above, and the jump of the correction, right minus left.
struct Seam {
  Real p, q, jump;
};

/// What the two seams leave for the quadrant: t, and the mixed difference of the corrections.
struct Corner {
  Real t, jump;
};

using Prediction = Fields<Real>;

HWY_INLINE Prediction operator+(const Prediction& p, const Prediction& q) {
  return {p.H + q.H, p.u + q.u, p.v + q.v, p.b + q.b};
}

HWY_INLINE Prediction transposed(const Prediction& p) { return {p.H, p.v, p.u, p.b}; }

HWY_INLINE Real slope_x(const Piece& f, Real y0) { return f.x + f.xy * y0; }
HWY_INLINE Real slope_y(const Piece& f, Real x0) { return f.y + f.xy * x0; }
HWY_INLINE Real value_at(const Piece& f, Real x0, Real y0) {
  return f.f + (x0 * slope_x(f, y0) + (y0 * f.y + f.delta));
}

HWY_INLINE Prediction whole_circle(const Cone& k, const Fields<Piece>& w) {
  const Real x0 = -(k.rx * k.x.alpha);
  const Real y0 = -(k.ry * k.y.alpha);
  const Real divergence = k.rx * slope_x(w.u, y0) + k.ry * slope_y(w.v, x0);
  const Real bed_rise = x0 * slope_x(w.b, y0) + y0 * slope_y(w.b, x0);
  const Real twist = (3 * pi / 16) * (k.rx * k.ry);
  return {value_at(w.H, x0, y0) - k.c_over_g * divergence - bed_rise,
          value_at(w.u, x0, y0) - k.g_over_c * k.rx * slope_x(w.H, y0) + twist * w.v.xy,
          value_at(w.v, x0, y0) - k.g_over_c * k.ry * slope_y(w.H, x0) + twist * w.u.xy, w.b.f + w.b.delta};
}

/// The half plane X > 0. Terms that are odd in x take the sign of the flow, which spares mirroring the data.
HWY_INLINE Prediction half_plane(const Cone& k, const Fields<Seam>& w) {
  const Mask back = k.x.alpha < 0;
  const Real a = min(abs(k.x.alpha), 1);
  const Real S = k.x.S;
  const Real A = k.x.A;
  const Real y0 = -(k.ry * k.y.alpha);

  // ∫(cos θ − a) times 1/2, cos θ, sin²θ and cos θ sin²θ over −A < θ < A.
  const Real aS = a * S;
  const Real S3 = (2.0 / 3) * S * (S * S);
  const Real k0 = S - a * A;
  const Real k1 = A - aS;
  const Real k2 = S3 - a * k1;
  const Real k3 = 0.25 * (A - aS * (a * a - S * S)) - a * S3;

  const Real arc = (1 / pi) * A;
  const Real signed_arc = flip(back, arc);
  const Real signed_bulge = flip(back, (0.5 / pi) * aS);
  const Real w0 = k.rx * k0;
  const Real w1 = flip(back, (1 / pi) * k.rx * k1);
  const Real w2 = k.rx * k2;
  const Real w2y = (1 / pi) * k.ry * w2;
  const Real w3 = flip(back, 0.75 * (k.rx * k.ry) * k3);

  const Real e_H = w.H.p + w.H.q * y0;
  const Real e_u = w.u.p + w.u.q * y0;
  const Real e_v = w.v.p + w.v.q * y0;
  const Real e_b = w.b.p + w.b.q * y0;
  const Real bed_rise = (a * k.rx) * arc * e_b - (1 / pi) * y0 * w0 * w.b.q;
  return {0.5 * w0 * e_H + signed_arc * w.H.jump + bed_rise -
              k.c_over_g * (w1 * e_u + w2y * w.v.q + arc * w.u.jump),
          (w0 - 0.75 * w2) * e_u + w3 * w.v.q + (signed_arc + signed_bulge) * w.u.jump -
              k.g_over_c * (w1 * e_H + arc * w.H.jump),
          (0.75 * w2 - 0.5 * w0) * e_v + w3 * w.u.q + (signed_arc - signed_bulge) * w.v.jump -
              k.g_over_c * (w2y * w.H.q),
          signed_arc * w.b.jump};
}

/// The quadrant X > 0, Y > 0, worked in the mirrored frame.
HWY_INLINE Prediction quadrant(const Cone& k, const Fields<Corner>& w) {
  const Mask back_x = k.x.alpha < 0;
  const Mask back_y = k.y.alpha < 0;
  const Real a = abs(k.x.alpha);
  const Real b = abs(k.y.alpha);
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

  const Real area = k.rx * k.ry;
  const Real t_H = area * w.H.t;
  const Real t_u = flip(back_x, area * w.u.t);
  const Real t_v = flip(back_y, area * w.v.t);
  const Real z_H = flip(back_x ^ back_y, w.H.jump);
  const Real z_u = flip(back_y, w.u.jump);
  const Real z_v = flip(back_x, w.v.jump);
  const Real z_b = flip(back_x ^ back_y, w.b.jump);

  const Real arc = (0.5 / pi) * m.m00;
  const Real H = 0.25 * t_H * n_1 + arc * z_H + (0.5 / pi) * area * w.b.t * n_b -
                 k.c_over_g * ((1 / pi) * (t_u * n_c + t_v * n_s) + arc * (z_u + z_v));
  const Real u = t_u * (0.75 * n_cc - 0.25 * n_1) + t_v * (0.75 * n_cs) +
                 (0.5 / pi) * (z_u * (m.m20 + 0.5 * m.m00) + z_v * m.m11) -
                 k.g_over_c * ((1 / pi) * t_H * n_c + arc * z_H);
  const Real v = t_v * (0.5 * n_1 - 0.75 * n_cc) + t_u * (0.75 * n_cs) +
                 (0.5 / pi) * (z_v * (m.m02 + 0.5 * m.m00) + z_u * m.m11) -
                 k.g_over_c * ((1 / pi) * t_H * n_s + arc * z_H);
  const Mask reached = reaches_quadrant(k);
  return {only(reached, H), only(reached, flip(back_x, u)), only(reached, flip(back_y, v)),
          only(reached, arc * z_b)};
}

/// A field around a vertex, in the form at the top of this file.
struct Parts {
  Piece base;
  Seam across_x, across_y;
  Corner corner;
};

HWY_INLINE Parts parts(const VertexStencil& f, Mask back_x, Mask back_y) {
  // The slopes along the four edges that meet at the vertex.
  const Real west = f.sw.x + 0.5 * f.sw.xy;
  const Real east = f.ne.x - 0.5 * f.ne.xy;
  const Real south = f.sw.y + 0.5 * f.sw.xy;
  const Real north = f.ne.y - 0.5 * f.ne.xy;
  const Real q = select(back_y, f.ne.xy - f.nw.xy, f.se.xy - f.sw.xy);
  const Real s = select(back_x, f.ne.xy - f.se.xy, f.nw.xy - f.sw.xy);
  const Real t = (f.ne.xy - f.nw.xy) - (f.se.xy - f.sw.xy);
  const Real jump_x = select(back_y, f.ne.delta - f.nw.delta, f.se.delta - f.sw.delta);
  const Real jump_y = select(back_x, f.ne.delta - f.se.delta, f.nw.delta - f.sw.delta);
  const Real jump_xy = (f.ne.delta - f.nw.delta) - (f.se.delta - f.sw.delta);
  const Real xy = select(back_y, f.nw.xy, f.sw.xy) + only(back_x, q);
  const Real delta = select(back_y, f.nw.delta, f.sw.delta) + only(back_x, jump_x);
  return {{f.value, select(back_x, east, west), select(back_y, north, south), xy, delta},
          {east - west, q, jump_x},
          {north - south, s, jump_y},
          {t, jump_xy}};
}

HWY_INLINE Prediction evolve(const Cone& k, const Fields<VertexStencil>& w) {
  const Mask back_x = k.x.alpha < 0;
  const Mask back_y = k.y.alpha < 0;
  const Parts H = parts(w.H, back_x, back_y);
  const Parts u = parts(w.u, back_x, back_y);
  const Parts v = parts(w.v, back_x, back_y);
  const Parts b = parts(w.b, back_x, back_y);
  Prediction sum = quadrant(k, {H.corner, u.corner, v.corner, b.corner});
  sum = sum + half_plane(k, {H.across_x, u.across_x, v.across_x, b.across_x});
  sum = sum + transposed(half_plane(transposed(k), {H.across_y, v.across_y, u.across_y, b.across_y}));
  return sum + whole_circle(k, {H.base, u.base, v.base, b.base});
}

HWY_INLINE Piece upwind(const EdgeStencil& f, Mask back) {
  return {f.value, select(back, f.right.x, f.left.x), f.left.y + 0.5 * f.left.xy,
          select(back, f.right.xy, f.left.xy), select(back, f.right.delta, f.left.delta)};
}

HWY_INLINE Seam seam(const EdgeStencil& f) {
  return {f.right.x - f.left.x, f.right.xy - f.left.xy, f.right.delta - f.left.delta};
}

/// At the midpoint of an edge only the edge itself cuts the circle. Of k.y only `alpha` is read.
HWY_INLINE Prediction evolve(const Cone& k, const Fields<EdgeStencil>& w) {
  const Mask back = k.x.alpha < 0;
  return half_plane(k, {seam(w.H), seam(w.u), seam(w.v), seam(w.b)}) +
         whole_circle(k, {upwind(w.H, back), upwind(w.u, back), upwind(w.v, back), upwind(w.b, back)});
}

}  // namespace shoal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
