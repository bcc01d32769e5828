// MUSCL-Hancock: limited slopes in each cell, half a step in the primitive variables, then a Riemann
// problem at each edge. It is robust at shores, bores and steps, and stable for CFL_x + CFL_y <= 1.
#if defined(SHOAL_NUMERICS_MUSCL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_MUSCL
#undef SHOAL_NUMERICS_MUSCL
#else
#define SHOAL_NUMERICS_MUSCL
#endif

#include "numerics/riemann.hpp"

HWY_BEFORE_NAMESPACE();
namespace shoal::HWY_NAMESPACE {

/// The generalised minmod limiter: minmod for θ = 1, monotonised central for θ = 2.
HWY_INLINE Real limited(Real left, Real right, Real theta) {
  const Real size = min(theta * min(abs(left), abs(right)), abs(mean(left, right)));
  return only(left * right > 0, with_sign(size, left));
}

/// The change of each field across cell `c`, in the direction from `l` to `r`.
HWY_INLINE Water slopes(const Water& l, const Water& c, const Water& r) {
  const Real bed_l = (c.H - l.H) - (c.h - l.h);
  const Real bed_r = (r.H - c.H) - (r.h - c.h);
  const Real bed = mean(bed_l, bed_r);
  // In a pit the level's slope pushes on water that no edge lets out or damps, and noise grows.
  // So slopes fade as the bed's kink nears the depth.
  const Real smooth = clamp(2 - 2 * abs(bed_r - bed_l) / max(c.h + 0.5 * abs(bed), tiny), 0, 1);
  // Steep slopes let neighbouring faces cross. That would dam a film while gravity goes on accelerating it,
  // and let water creep up a dry bank, so the limiter softens as the water gets thin against the bed's steps.
  const Real theta = 1 + min(c.h / max(abs(bed_l), abs(bed_r), tiny), 1);
  const Real H = limited(c.H - l.H, r.H - c.H, theta);
  const Mask wet = min(l.h, c.h, r.h) > 0;
  return {smooth * clamp(H - bed, -2 * c.h, 2 * c.h), smooth * H,
          only(wet, smooth * limited(c.u - l.u, r.u - c.u, theta)),
          only(wet, smooth * limited(c.v - l.v, r.v - c.v, theta))};
}

/// The cell's centre half a step later. `tx` and `ty` are τ/Δx and τ/Δy.
HWY_INLINE Water half_step(Real g, Real tx, Real ty, const Water& c, const Water& x, const Water& y) {
  const Real ux = tx * c.u;
  const Real vy = ty * c.v;
  const Real rise = max(-((ux * x.h + tx * c.h * x.u) + (vy * y.h + ty * c.h * y.v)), -c.h);
  const Mask wet = c.h > 0;
  return {c.h + rise, c.H + rise, only(wet, c.u - (ux * x.u + vy * y.u) - g * tx * x.H),
          only(wet, c.v - (ux * x.v + vy * y.v) - g * ty * y.H)};
}

/// A cell as one of its edges sees it.
struct Side {
  Water old;   ///< the centre at the start of the step
  Water face;  ///< at the edge, half a step later
  Real lift;  ///< how far the centre has risen by then, times the height of the face's bed above the centre's
};

/// `offset` is +½ for the cell's right face and −½ for its left.
HWY_INLINE Side side(const Water& old, const Water& half, const Water& slope, double offset) {
  const Real h = half.h + offset * slope.h;
  const Real deficit = min(h, 0);
  return {old,
          {h - deficit, half.H + offset * slope.H - deficit, half.u + offset * slope.u,
           half.v + offset * slope.v},
          (half.h - old.h) * (offset * (slope.H - slope.h))};
}

HWY_INLINE Flux muscl_flux(Real g, const Side& l, const Side& r) {
  Flux f = riemann_flux(g, l.face, r.face);
  f.left += push(g, l.old, l.face.h, l.face.H) + 0.5 * g * l.lift;
  f.right += push(g, r.old, r.face.h, r.face.H) + 0.5 * g * r.lift;
  return f;
}

}  // namespace shoal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
