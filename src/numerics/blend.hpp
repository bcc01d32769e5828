// Where the hybrid scheme trusts FVEG. Its recovery has no limiter, so it oscillates at bores, and noise
// grows where neighbouring depths differ tenfold. There the weight falls to 0 and MUSCL takes over.
#if defined(SHOAL_NUMERICS_BLEND) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_BLEND
#undef SHOAL_NUMERICS_BLEND
#else
#define SHOAL_NUMERICS_BLEND
#endif

#include "numerics/real.hpp"

HWY_BEFORE_NAMESPACE();
namespace shoal::HWY_NAMESPACE {

/// The weight of FVEG in a cell, from 0 to 1, given the recovery's corrections and the least and greatest
/// depths in the 3 x 3 block around the cell. It is 0 beside a dry cell.
HWY_INLINE Real fveg_weight(Real delta_H, Real delta_u, Real delta_v, Real h_over_g, Real least, Real most) {
  // The correction measures what the recovery misses: z = max(|δH|, √(h/g) |δv|) / least depth.
  constexpr double resolved = 0.01 * 0.01;
  constexpr double unresolved = 0.03 * 0.03;
  constexpr double even = 0.5;  // least / most
  constexpr double uneven = 0.25;

  const Real miss = max(square(delta_H), h_over_g * (square(delta_u) + square(delta_v)));
  const Mask trusted = (miss <= resolved * square(least)) & (least > even * most);
  if (all(trusted)) return 1;
  const Real by_miss = (unresolved - miss / max(square(least), tiny)) * (1 / (unresolved - resolved));
  const Real by_depth = (least / max(most, tiny) - uneven) * (1 / (even - uneven));
  return select(trusted, 1, clamp(min(by_miss, by_depth), 0, 1));
}

}  // namespace shoal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
