// A river's bank at an angle to the grid is a staircase. Its stairs narrow the channel, and the flow loses
// energy at each, which on a few cells across can exceed the bed's friction. The terms here let calm water
// slip along such a bank. They rest at jumps, in flow across a bank, in fast or still water, and without
// friction.
#if defined(SHOAL_NUMERICS_BANKS) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_BANKS
#undef SHOAL_NUMERICS_BANKS
#else
#define SHOAL_NUMERICS_BANKS
#endif

#include <array>

#include "numerics/muscl.hpp"
#include "numerics/riemann.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// Where friction takes less than this share of the momentum across a cell, nothing else would damp the
/// eddies and surges that a real bank does, so the stairs are left to.
constexpr double least_rub = 0.005;

/// 1 for a difference of level below a quarter of the depth, and 0 above a half.
HWY_INLINE Real calm(Real jump, Real per_depth) { return clamp(2 - 4 * jump * per_depth, 0, 1); }

/// The difference of two levels, as far as it is water. A film on a bank makes none.
HWY_INLINE Real jump_between(const Water& a, const Water& b) {
  const Real rise = b.H - a.H;
  return max(min(rise, b.h), min(-rise, a.h));
}

/// Bankside::slip, given the bank's direction and the cell's four neighbours. `rub` is g n² Δx / h^(4/3) in
/// the deepest of them.
HWY_INLINE Real slip_along(Real g, Real up_x, Real up_y, Real rub, const Water& cell,
                           const std::array<Water, 4>& around) {
  constexpr double gentle = 0.15 * 0.15;  // the steepness, squared, below which it is no bank
  constexpr double across = 0.6;          // cos² of the angle between the flow and the way up
  constexpr double still = 0.02 * 0.02;   // the Froude number, squared
  constexpr double fast = 2;
  const Real deepest = max(max(around[0].h, around[1].h), max(around[2].h, around[3].h), cell.h);
  const Real steep2 = up_x * up_x + up_y * up_y;
  const Real speed2 = cell.u * cell.u + cell.v * cell.v;
  const Real climb2 = square(cell.u * up_x + cell.v * up_y);
  const Mask along = (rub > least_rub) & (steep2 > gentle * deepest * deepest) &
                     (climb2 < across * speed2 * steep2) & (speed2 < fast * g * deepest);
  if (!any(along)) return 0;

  const Real per_depth = 1 / max(deepest, tiny);
  const Real froude2 = speed2 * per_depth * (1 / g);
  Real jump = 0;
  for (const Water& other : around) jump = max(jump, jump_between(cell, other));
  const Real by_bank =
      min((steep2 * per_depth * per_depth - gentle) * (1 / (3 * gentle)), rub * (1 / least_rub) - 1);
  const Real by_course = 2 - (2 / across) * climb2 / max(speed2 * steep2, tiny);
  const Real by_speed = min(froude2 * (1 / still) - 1, fast - froude2);
  return only(along, max(min(min(by_bank, by_course), by_speed, calm(jump, per_depth)), 0));
}

/// 0 for a bank along an axis, which has no stairs, and 1 from about 6° off it.
HWY_INLINE Real stair_share(const Bankside& l, const Bankside& r) {
  return obliquity(l.x + r.x, l.y + r.y, 10);
}

/// Opens an edge between two stairs to the depth of the lower one, as the true bank would. The pressure acts
/// on as much, so that no energy is made.
HWY_INLINE void widen(Real g, const Water& l, const Water& r, Real slip, Flux& f) {
  const Real h_l = min(above_step(l, r), l.h);
  const Real h_r = min(above_step(r, l), r.h);
  // It closes as the upper stair dries.
  const Real most = 10 * min(h_l, h_r);
  const Real more_l = slip * min(l.h - h_l, most);
  const Real more_r = slip * min(r.h - h_r, most);
  const Real mass = more_l * l.u + more_r * r.u;
  f.mass += mass;
  f.normal += mass * select(mass > 0, l.u, r.u);
  f.tangential += mass * select(mass > 0, l.v, r.v);
  f.left += g * more_l * (h_r - h_l);
  f.right += g * more_r * (h_l - h_r);
}

/// The energy that an edge's flux takes from its two cells in a step, over the sum of their depths. The
/// factors turn its advective and gravity parts into a cell's change. The loss in a fall or a jump is real,
/// and left out.
HWY_INLINE Real energy_lost(Real g, const Flux& f, Real carry, Real press, const Water& l, const Water& r) {
  const Real rise = r.H - l.H;
  const Real du = r.u - l.u;
  const Real dv = r.v - l.v;
  const Real carried =
      f.mass * (g * rise - (mean(l.u, r.u) * du + mean(l.v, r.v) * dv)) + (f.normal * du + f.tangential * dv);
  const Real per_depth = 1 / max(l.h + r.h, tiny);
  const Real share = calm(abs(rise), 1.5 * per_depth);
  return only(share > 0, share * per_depth * (press * (l.u * f.left - r.u * f.right) - carry * carried));
}

/// What the fluxes do to a cell in a step.
struct Account {
  Real lost;            ///< energy, per depth
  Real rise;            ///< of the depth
  Real kick_x, kick_y;  ///< the change of the velocity, times the depth
  Real flow_x, flow_y;  ///< the mean discharge through its edges
};

/// The share by which a cell's discharge grows as it is paid back what the stairs took. `friction` is the
/// share that the bed takes in the step, and `reach` is Δt/Δx.
HWY_INLINE Real repayment(Real g, const Water& cell, const Account& a, Real slip, Real friction, Real reach) {
  const Real per_h = 1 / max(cell.h, tiny);
  const Real speed2 = cell.u * cell.u + cell.v * cell.v;
  const Real per_speed2 = 1 / max(speed2, tiny);
  // A wave must keep its damping, so only what a steady flow loses counts.
  const Real unsteady =
      (5 * g * a.rise * a.rise + 2 * (a.kick_x * a.kick_x + a.kick_y * a.kick_y) * per_h) * per_h;
  const Real lost = max(a.lost - unsteady, min(a.lost, 0));
  // In a stair's corner less water passes than the cell's velocity says. The bed rubs only on what does.
  const Real passing = clamp((a.flow_x * cell.u + a.flow_y * cell.v) * per_h * per_speed2, 0, 1);
  const Real owed = lost * per_speed2 + friction * (1 - passing * passing * passing);
  // The account is not exact. These margins keep a current from driving itself, however smooth the bed.
  const Real most = min(0.25 * reach * sqrt(speed2), 10 * friction);
  return clamp(0.9 * slip * owed, -most, most);
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
