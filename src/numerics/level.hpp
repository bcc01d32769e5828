// An elevation. The kernels only ever use differences of elevations, which are Real.
//
// A float resolves a level of 4000 m to a quarter of a millimetre, which is too coarse. So in single
// precision a Level is the sum of two floats, and a difference of neighbours is as exact at any altitude.
#if defined(SHOAL_NUMERICS_LEVEL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_LEVEL
#undef SHOAL_NUMERICS_LEVEL
#else
#define SHOAL_NUMERICS_LEVEL
#endif

#include "numerics/real.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

#ifdef SHOAL_SINGLE

struct Level {
  Real coarse, fine;
};

HWY_INLINE Real operator-(const Level& a, const Level& b) {
  return (a.coarse - b.coarse) + (a.fine - b.fine);
}
HWY_INLINE Level operator+(const Level& a, Real rise) { return {a.coarse, a.fine + rise}; }
HWY_INLINE Level operator-(const Level& a, Real fall) { return {a.coarse, a.fine - fall}; }
HWY_INLINE Real roughly(const Level& a) { return a.coarse; }

HWY_INLINE Level select(Mask m, const Level& yes, const Level& no) {
  return {select(m, yes.coarse, no.coarse), select(m, yes.fine, no.fine)};
}
HWY_INLINE Level min(const Level& a, const Level& b) { return select(a - b < 0, a, b); }
HWY_INLINE Level max(const Level& a, const Level& b) { return select(a - b > 0, a, b); }
HWY_INLINE Level mean(const Level& a, const Level& b) { return a + 0.5 * (b - a); }
HWY_INLINE Level mean(const Level& sw, const Level& se, const Level& nw, const Level& ne) {
  return sw + 0.25 * ((ne - sw) + ((se - sw) + (nw - sw)));
}

#else

using Level = Real;
HWY_INLINE Real roughly(Level a) { return a; }

#endif

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
