// The evolution operator for data that jump across the grid lines: any bilinear function in each quadrant.
// The paper's shoreline needs it, because a dry cell has no slopes. It costs several times as much as
// the operator for the continuous recovery, to which it reduces.
#if defined(SHOAL_NUMERICS_EVOLUTION_BROKEN) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_EVOLUTION_BROKEN
#undef SHOAL_NUMERICS_EVOLUTION_BROKEN
#else
#define SHOAL_NUMERICS_EVOLUTION_BROKEN
#endif

#include "numerics/evolution.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// One field around a point.
struct Quadrants {
  Piece sw, se, nw, ne;
};

HWY_INLINE Increment operator+(const Increment& p, const Increment& q) {
  return {p.H + q.H, p.u + q.u, p.v + q.v, p.b + q.b};
}

HWY_INLINE Increment transposed(const Increment& p) { return {p.H, p.v, p.u, p.b}; }

HWY_INLINE Piece operator-(const Piece& p, const Piece& q) {
  return {p.x - q.x, p.y - q.y, p.xy - q.xy, p.delta - q.delta};
}

HWY_INLINE Piece select(Mask m, const Piece& p, const Piece& q) {
  return {select(m, p.x, q.x), select(m, p.y, q.y), select(m, p.xy, q.xy), select(m, p.delta, q.delta)};
}

/// A cell's recovery, expanded about a point that lies (x, y) cells from its centre.
HWY_INLINE Piece piece(const Bilinear& cell, double x, double y) {
  return {cell.x + y * cell.xy, cell.y + x * cell.xy, cell.xy, cell.delta};
}

HWY_INLINE Quadrants quadrants(const VertexStencil& f) {
  return {piece(f.sw, 0.5, 0.5), piece(f.se, -0.5, 0.5), piece(f.nw, 0.5, -0.5), piece(f.ne, -0.5, -0.5)};
}

HWY_INLINE Quadrants quadrants(const EdgeStencil& f) {
  const Piece left = piece(f.left, 0.5, 0);
  const Piece right = piece(f.right, -0.5, 0);
  return {left, right, left, right};
}

/// The field in the mirrored frame, where the flow comes from the south-west. `odd` marks a change of sign.
inline Quadrants mirrored(const Quadrants& f, Mask back_x, Mask back_y, Mask odd) {
  const auto mirror = [&](const Piece& here, const Piece& beside, const Piece& above,
                          const Piece& opposite) HWY_ATTR {
    const Piece p = select(back_y, select(back_x, opposite, above), select(back_x, beside, here));
    return Piece{flip(odd ^ back_x, p.x), flip(odd ^ back_y, p.y), flip(odd ^ back_x ^ back_y, p.xy),
                 flip(odd, p.delta)};
  };
  return {mirror(f.sw, f.se, f.nw, f.ne), mirror(f.se, f.sw, f.ne, f.nw), mirror(f.nw, f.ne, f.sw, f.se),
          mirror(f.ne, f.nw, f.se, f.sw)};
}

/// The integrals of a piece along an arc, times 1, cos θ, sin θ, cos²θ and cos θ sin θ.
struct ArcIntegrals {
  Real one, c, s, cc, cs;
};

HWY_INLINE ArcIntegrals integrals(const Cone& k, const Moments& m, const Piece& f) {
  const Real f0 = change(k, f);
  const Real fc = k.rx * slope_x(k, f);
  const Real fs = k.ry * slope_y(k, f);
  const Real fcs = k.rx * k.ry * f.xy;
  return {
      f0 * m.m00 + fc * m.m10 + fs * m.m01 + fcs * m.m11, f0 * m.m10 + fc * m.m20 + fs * m.m11 + fcs * m.m21,
      f0 * m.m01 + fc * m.m11 + fs * m.m02 + fcs * m.m12, f0 * m.m20 + fc * m.m30 + fs * m.m21 + fcs * m.m31,
      f0 * m.m11 + fc * m.m21 + fs * m.m12 + fcs * m.m22};
}

/// The paper's integrands over one arc. `sign` holds the integrals of sgn cos θ and sgn sin θ.
inline Increment over_arc(const Cone& k, const Moments& m, Direction sign, const Fields<Piece>& w) {
  const ArcIntegrals H = integrals(k, m, w.H);
  const ArcIntegrals u = integrals(k, m, w.u);
  const ArcIntegrals v = integrals(k, m, w.v);
  const Real b_x = slope_x(k, w.b) * m.m00 + w.b.xy * k.ry * m.m01;
  const Real b_y = slope_y(k, w.b) * m.m00 + w.b.xy * k.rx * m.m10;
  const Increment bilinear = {
      0.25 * H.one - (1 / pi) * k.c_over_g * (u.c + v.s) - (0.5 / pi) * (x0(k) * b_x + y0(k) * b_y),
      0.25 * (3 * u.cc - u.one + 3 * v.cs) - (1 / pi) * k.g_over_c * H.c,
      0.25 * (2 * v.one - 3 * v.cc + 3 * u.cs) - (1 / pi) * k.g_over_c * H.s, 0};
  const Increment constant = {
      (0.5 / pi) * (w.H.delta * m.m00 - k.c_over_g * (w.u.delta * sign.c + w.v.delta * sign.s)),
      (0.5 / pi) * (w.u.delta * (m.m20 + 0.5 * m.m00) + w.v.delta * m.m11 - k.g_over_c * w.H.delta * sign.c),
      (0.5 / pi) * (w.v.delta * (m.m02 + 0.5 * m.m00) + w.u.delta * m.m11 - k.g_over_c * w.H.delta * sign.s),
      (0.5 / pi) * w.b.delta * m.m00};
  return bilinear + constant;
}

/// The half plane x > 0 of the mirrored frame, given what each field gains there.
inline Increment over_half_plane(const Cone& k, const Fields<Piece>& w) {
  const Real a = min(k.x.alpha, 1);
  const Increment arc = over_arc(k, moments({a, -k.x.S}, {a, k.x.S}, 2 * k.x.A), {2 * k.x.A, 0}, w);
  // A centre Q₀ on the line, to round-off, takes the mean of both sides, so that neither is favoured.
  const Real y = only(a < 1e-11, 0.5 * y0(k));
  return arc + Increment{(1 - pi / 2) * y * w.H.y, (1 - pi / 4) * y * w.u.y, (1 - pi / 4) * y * w.v.y, 0};
}

HWY_INLINE Piece transposed(const Piece& f) { return {f.y, f.x, f.xy, f.delta}; }
HWY_INLINE Piece mixed_difference(const Quadrants& f) { return (f.ne - f.nw) - (f.se - f.sw); }

/// The operator for data that are one piece all round the circle.
class WholeOperator {
 public:
  HWY_INLINE explicit WholeOperator(const Cone& k) : k_(k) {}

  [[nodiscard]] HWY_INLINE Terms terms(const Piece& f, Role /*role*/) const { return whole_circle(k_, f); }
  [[nodiscard]] HWY_INLINE BedTerms bed(const Piece& b) const { return {b.delta, bed_rise(k_, b)}; }

 private:
  const Cone& k_;
};

inline Increment evolve_broken(const Cone& cone, const Fields<Quadrants>& w) {
  const Mask back_x = cone.x.alpha < 0;
  const Mask back_y = cone.y.alpha < 0;
  const Mask even = back_x ^ back_x;
  const Quadrants H = mirrored(w.H, back_x, back_y, even);
  const Quadrants u = mirrored(w.u, back_x, back_y, back_x);
  const Quadrants v = mirrored(w.v, back_x, back_y, back_y);
  const Quadrants b = mirrored(w.b, back_x, back_y, even);
  Cone k = cone;
  k.x.alpha = abs(k.x.alpha);
  k.y.alpha = abs(k.y.alpha);

  const Moments m = quadrant_moments(k);
  const Increment corner =
      over_arc(k, m, {m.m00, m.m00},
               {mixed_difference(H), mixed_difference(u), mixed_difference(v), mixed_difference(b)});
  const Mask reached = reaches_quadrant(k);
  Increment sum = {only(reached, corner.H), only(reached, corner.u), only(reached, corner.v),
                   only(reached, corner.b)};
  sum = sum + over_half_plane(k, {H.se - H.sw, u.se - u.sw, v.se - v.sw, b.se - b.sw});
  sum = sum + transposed(over_half_plane(transposed(k), {transposed(H.nw - H.sw), transposed(v.nw - v.sw),
                                                         transposed(u.nw - u.sw), transposed(b.nw - b.sw)}));
  sum = sum + evolve<WholeOperator>(k, Fields<Piece>{H.sw, u.sw, v.sw, b.sw});
  return {sum.H, flip(back_x, sum.u), flip(back_y, sum.v), sum.b};
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
