// The MUSCL flux, with what a moving shoreline adds to it.
//
// A lake is at rest when depth + bed is the same in every wet cell, so the hydrostatic reconstruction must
// treat a sloping shore as a staircase. A moving shore then lags: it waits for each step to fill, and leaves
// a film behind that slides ever faster. The terms here use the bed's true slope to mend that. All vanish
// with the velocity, so the lake stays at rest.
#if defined(SHOAL_NUMERICS_SHORELINE) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_SHORELINE
#undef SHOAL_NUMERICS_SHORELINE
#else
#define SHOAL_NUMERICS_SHORELINE
#endif

#include "numerics/muscl.hpp"
#include "numerics/riemann.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// What the shore adds at one side of an edge, counted towards the other.
struct Swash {
  Real discharge, thrust;
};

/// `u` is the velocity of `own` towards `other`, or 0.
HWY_INLINE Swash swash(Real g, const Side& own, const Side& other, Real u) {
  const Real h = own.face.h;

  // Running down: the water of a partly wet cell lies in a wedge against its lower edge (Bollermann, Chen,
  // Kurganov and Noelle, 2013). That is deeper than a linear profile, and empties the cell in finite time.
  const Real wedge = 2 * (sqrt(own.old.h * max(own.gain, own.old.h)) - own.old.h);

  // Running up: water that clears the true bed, but not the staircase, passes as far as its velocity head
  // lifts it. A share of the height to climb is taken off, so that a ripple cannot creep.
  constexpr double toll = 0.05;
  const Real clear = clamp(own.face.H - max(own.bed, other.bed), 0, h);
  const Real head = u * u * (0.5 / g) - toll * max(other.old.H - own.old.H, 0);
  const Real passed = min(above_step(own.face, other.face), h);
  const Real climb = max(min(clear - passed, head), 0);

  // A bank that stands above the water stops it as a wall does. Otherwise a puddle would keep its speed.
  const Real blocked = max(min(h - 4 * max(clear, passed), other.bed - own.bed), 0);
  return {(wedge + climb) * u, blocked * u * (u + sqrt(g * h))};
}

HWY_INLINE Flux muscl_flux(Real g, const Side& l, const Side& r) {
  Flux f = riemann_flux(g, l.face, r.face);
  const Swash east = swash(g, l, r, max(l.face.u, 0));
  const Swash west = swash(g, r, l, max(-r.face.u, 0));
  f.mass += east.discharge - west.discharge;
  f.normal += east.discharge * l.face.u - west.discharge * r.face.u;
  f.tangential += east.discharge * l.face.v - west.discharge * r.face.v;
  f.left += l.push + east.thrust;
  f.right += r.push + west.thrust;
  return f;
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
