// What lies under water in a cell or on an edge whose ground is a few bands (see layout/tables.hpp).
//
// `Bands` is anything that has a `count`, and gives the k-th band of a vector of cells. If it is
// `by_density`, their shares are per unit of height.
#if defined(SHOAL_NUMERICS_BANDS) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_BANDS
#undef SHOAL_NUMERICS_BANDS
#else
#define SHOAL_NUMERICS_BANDS
#endif

#include "numerics/elementary.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

struct BandOf {
  Real bottom, height, share;
};

/// The water of a cell.
struct Pool {
  Real d;        ///< its level over the lowest ground
  Real a;        ///< the share of the cell that is wet
  Real mean;     ///< the mean ground, over the lowest
  Mask drowned;  ///< all of the cell is
};

/// For a volume of h over the cell's area.
template <class Bands>
HWY_INLINE Pool pool_holding(const Bands& bands, Real h) {
  // 1. The highest band that the water reaches, with the width and the volume below it.
  BandOf band = bands(0);
  Real below = 0;
  Real rest = h;
  Real width = band.share;
  Real volume = 0.5 * band.share * band.height;
  Real top = band.height;
#pragma GCC unroll 5
  for (int k = 1; k < Bands::count; ++k) {
    const BandOf next = bands(k);
    volume = volume + width * (next.bottom - top);
    const Mask reached = h > volume;
    band = {select(reached, next.bottom, band.bottom), select(reached, next.height, band.height),
            select(reached, next.share, band.share)};
    below = select(reached, width, below);
    rest = select(reached, h - volume, rest);
    volume = volume + (width + 0.5 * next.share) * next.height;
    width += next.share;
    top = next.bottom + next.height;
  }

  // 2. The volume is quadratic in the level within that band, and linear above it.
  const Real room = (below + 0.5 * band.share) * band.height;
  const Real within = min(rest, room);
  const Real a =
      sqrt(below * below +
           2 * band.share * select(rest >= room, below + 0.5 * band.share, within / max(band.height, tiny)));
  const Real d = band.bottom + (2 * within * a + (rest - within) * (below + a)) / max(a * (below + a), tiny);
  return {d, a, top - volume / max(width, tiny), (h >= volume) & (width >= 1) & (width <= 1)};
}

/// Sums over the wet ground, of depth y and conductance 1/n.
struct WetSums {
  Real W, A;    ///< 1 and y
  Real C1, C2;  ///< y/n and y²/n
  Real K;       ///< y^(5/3)/n

  /// The depth that the flow feels.
  [[nodiscard]] HWY_INLINE Real R() const { return C2 / max(C1, tiny); }
  /// Nearly K/A, the speed down a slope of 1, from one cube root.
  [[nodiscard]] HWY_INLINE Real pace() const {
    return C2 * inverse_cube_root<1>(max(R(), tiny)) / max(A, tiny);
  }
};

enum class Upto { area, moments, conveyance };

/// For water that stands `depth` over the lowest ground.
template <Upto upto, class Bands>
HWY_INLINE WetSums sums_under(const Bands& bands, Real depth) {
  WetSums sum = {0, 0, 0, 0, 0};
#pragma GCC unroll 5
  for (int k = 0; k < Bands::count; ++k) {
    const BandOf band = bands(k);
    const Real e = max(depth - band.bottom, 0);
    const Real t = min(e, band.height);
    const Real w = band.share * (Bands::by_density ? t : e / max(e, band.height, tiny));
    const Real y = e - 0.5 * t;
    sum.W += w;
    sum.A = sum.A + w * y;
    if constexpr (upto == Upto::area) continue;
    const Real c = w * bands.conductance(k);
    sum.C1 = sum.C1 + c * y;
    sum.C2 = sum.C2 + c * (y * y + (1.0 / 12) * (t * t));
    // Exact for a flat and for a band that is partly dry, and within 0.1% between.
    if constexpr (upto == Upto::conveyance)
      sum.K = sum.K + c * (y * y + 0.0476 * (t * t)) * inverse_cube_root<1>(max(y, tiny));
  }
  return sum;
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
