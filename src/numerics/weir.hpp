// Water that flows up a step speeds up, and its level falls by Bernoulli's law. The hydrostatic
// reconstruction keeps both as they are, so on its own it chokes a weir. Here the deep side's water is first
// brought up to the speed of the water on the step. That leaves a steady flow over a step exact, and slow
// water on a bank alone.
#if defined(SHOAL_NUMERICS_WEIR) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_WEIR
#undef SHOAL_NUMERICS_WEIR
#else
#define SHOAL_NUMERICS_WEIR
#endif

#include "numerics/muscl.hpp"
#include "numerics/riemann.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// The velocity that water gains on its way onto a step, and the fall of its level.
struct Spurt {
  Real u, v, fall;
};

HWY_INLINE Spurt only(Mask m, const Spurt& s) { return {only(m, s.u), only(m, s.v), only(m, s.fall)}; }

/// That of the lower side of an edge. It is the left one where u is positive.
HWY_INLINE Spurt spurt(Real g, const Side& l, const Side& r) {
  const Real rise = (r.old.H - l.old.H) - (r.old.h - l.old.h);
  const Mask east = rise > 0;
  // The slopes take care of a bed that rises by less than a tenth of the depth.
  const Real step = abs(rise) - 0.1 * select(east, l.old.h, r.old.h);
  const Mask stepped = min(step, l.old.h, r.old.h) > 0;
  if (!any(stepped)) return {0, 0, 0};

  // The water speeds up across the true step, of which this edge may be one stair.
  const Real up_u = l.bank.x + r.bank.x;
  const Real up_v = l.bank.y + r.bank.y;
  const Real ahead = flip(!east, (r.face.u - l.face.u) * up_u + (r.face.v - l.face.v) * up_v);
  const Real approach = select(east, l.old.u, r.old.u) * up_u + select(east, l.old.v, r.old.v) * up_v;
  const Mask climbing = stepped & (min(flip(!east, up_u), ahead, approach) > 0);
  if (!any(climbing)) return {0, 0, 0};

  const Water own = select(east, l.face, r.face);
  const Real per_up = 1 / max(sqrt(up_u * up_u + up_v * up_v), step, tiny);
  const Real speed = max((own.u * up_u + own.v * up_v) * per_up, 0);
  const Real depth = min(above_step(own, select(east, r.face, l.face)), own.h);
  const Real critical = sqrt((2 * g * depth + speed * speed) * (1.0 / 3));
  const auto fall = [&](Real gain) HWY_ATTR -> Real { return gain * (speed + 0.5 * gain) * (1 / g); };
  const Real wish = max(min(critical - speed, ahead * per_up), 0);
  // What the step holds back must feed the gain. The margin is wide, since a cell at the foot of a steep step
  // shows too little of its discharge.
  const Real fed = 4 * step * approach * per_up / max(depth - fall(wish), tiny);
  // On an even slope the faces meet, and do well enough until the Froude number nears 0.3.
  const Real needed =
      5 * abs(r.bed - l.bed) / max(abs(rise), tiny) + 10 * square(speed + wish) / max(g * depth, tiny);
  const Real gain = min(wish, fed) * min(needed, 1) * min(10 * abs(up_u) * per_up, 1);
  return only(climbing, Spurt{gain * per_up * up_u, gain * per_up * up_v, fall(gain)});
}

HWY_INLINE Water sped_up(const Water& w, const Spurt& by) {
  return {w.h - by.fall, w.H - by.fall, w.u + by.u, w.v + by.v};
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
