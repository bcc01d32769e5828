// MUSCL-Hancock: limited slopes in each cell, half a step in the primitive variables, then a Riemann
// problem at each edge. It is robust at shores, bores and steps, and stable for CFL_x + CFL_y <= 1.
#if defined(SHOAL_NUMERICS_MUSCL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_MUSCL
#undef SHOAL_NUMERICS_MUSCL
#else
#define SHOAL_NUMERICS_MUSCL
#endif

#include "numerics/water.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// The generalised minmod limiter: minmod for θ = 1, monotonised central for θ = 2.
HWY_INLINE Real limited(Real left, Real right, Real theta) {
  const Real size = min(theta * min(abs(left), abs(right)), abs(mean(left, right)));
  return only(left * right > 0, with_sign(size, left));
}

/// 0 for a direction along an axis. It reaches 1 where the tangent of the angle to the axis is 1 / `rate`.
HWY_INLINE Real obliquity(Real x, Real y, double rate) {
  return min(rate * min(abs(x), abs(y)) / max(abs(x), abs(y), tiny), 1);
}

/// The greatest θ for a cell across which the level changes by `x` and `y`. Along an axis 2 makes no new
/// crest, but behind an oblique bore it does. `weight` is FVEG's in the cell, so shores and fast flow keep
/// all of it.
HWY_INLINE Real steepest_limiter(Real x, Real y, Real weight) {
  return 2 - 0.7 * weight * obliquity(x, y, 2);
}

/// The change of each field across cell `c`, in the direction from `l` to `r`. The depth's is what the level
/// and the bed leave, so in a partly wet cell it exceeds twice the depth.
HWY_INLINE Change slopes(const Water& l, const Water& c, const Water& r, Real steepest) {
  const Real bed_l = (c.H - l.H) - (c.h - l.h);
  const Real bed_r = (r.H - c.H) - (r.h - c.h);
  // At the brow of an embankment the central slope would lift the bed above the crest, and choke the flow.
  // A little lift is allowed, since the top of a smooth hump needs it.
  const Real room = 2 * only(bed_l * bed_r > 0, min(abs(bed_l), abs(bed_r))) + 0.05 * c.h;
  const Real central = mean(bed_l, bed_r);
  const Real bed = select(bed_r < bed_l, clamp(central, -room, room), central);
  // In a pit the level's slope pushes on water that no edge lets out or damps, and noise grows.
  // So slopes fade as the bed's kink nears the depth.
  const Real smooth = clamp(2 - 2 * abs(bed_r - bed_l) / max(c.h + 0.5 * abs(bed), tiny), 0, 1);
  // Steep slopes let neighbouring faces cross. That would dam a film while gravity goes on accelerating it,
  // and let water creep up a dry bank, so the limiter softens as the water gets thin against the bed's steps.
  const Real theta = min(1 + c.h / max(abs(bed_l), abs(bed_r), tiny), steepest);
  const Real H = limited(c.H - l.H, r.H - c.H, theta);
  // A thin neighbour moves fast for little energy. Its velocity must not steer a deep cell's flux, or noise
  // grows.
  const Real moving = only(c.h > 0, smooth * min(2 * min(l.h, r.h) / max(c.h, tiny), 1));
  // The steepest limiter sharpens shear layers, and so feeds eddies that the grid cannot resolve.
  const Real gentle = min(theta, 1.5);
  return {smooth * (H - bed), smooth * H, moving * limited(c.u - l.u, r.u - c.u, gentle),
          moving * limited(c.v - l.v, r.v - c.v, gentle)};
}

/// The nearest slope that keeps the depth non-negative across the cell.
HWY_INLINE Real wetted(Real slope, Real h) { return clamp(slope, -2 * h, 2 * h); }

/// The cell's centre half a step later. `tx` and `ty` are τ/Δx and τ/Δy.
HWY_INLINE Water half_step(Real g, Real tx, Real ty, const Water& c, const Change& x, const Change& y) {
  const Real ux = tx * c.u;
  const Real vy = ty * c.v;
  const Real outflow = (ux * wetted(x.h, c.h) + tx * c.h * x.u) + (vy * wetted(y.h, c.h) + ty * c.h * y.v);
  const Real rise = -min(outflow, c.h);
  const Mask wet = c.h > 0;
  return {c.h + rise, c.H + rise, only(wet, c.u - (ux * x.u + vy * y.u) - g * tx * x.H),
          only(wet, c.v - (ux * x.v + vy * y.v) - g * ty * y.H)};
}

/// How the bank under a cell lies.
struct Bankside {
  Real x, y;  ///< eight times the fall in depth across a cell, so it points up the bank
  Real slip;  ///< 1 where calm water runs along a bank, and 0 elsewhere
};

HWY_INLINE Bankside transposed(const Bankside& bank) { return {bank.y, bank.x, bank.slip}; }

/// A cell as one of its edges sees it.
struct Side {
  Water old;   ///< the centre at the start of the step
  Water face;  ///< at the edge, half a step later
  Level bed;   ///< the true bed at the edge. `face` stands on a higher or lower one if the cell is partly dry
  Real gain;   ///< what the depth's true slope adds at the edge
  Real push;   ///< the gravity part from the centre to the face
  Bankside bank;
};

/// `offset` is +½ for the cell's right face and −½ for its left.
HWY_INLINE Side side(Real g, const Water& old, const Water& half, const Change& slope, const Bankside& bank,
                     double offset) {
  const Real rise = offset * slope.H;
  const Real deepening = offset * wetted(slope.h, old.h);
  const Real deficit = min(half.h + deepening, 0);
  const Water face = {half.h + deepening - deficit, half.H + (rise - deficit), half.u + offset * slope.u,
                      half.v + offset * slope.v};
  // The last term brings the weight on the bed from the old depth to that of half a step.
  return {old,
          face,
          (old.H - old.h) + (rise - offset * slope.h),
          offset * slope.h,
          push(g, old, face.h, face.H) + 0.5 * g * (half.h - old.h) * (rise - deepening),
          bank};
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
