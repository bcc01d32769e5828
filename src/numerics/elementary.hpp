// The two elementary functions that the kernels need beyond the square root.
#if defined(SHOAL_NUMERICS_ELEMENTARY) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_ELEMENTARY
#undef SHOAL_NUMERICS_ELEMENTARY
#else
#define SHOAL_NUMERICS_ELEMENTARY
#endif

#include <numbers>

#include "numerics/real.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

constexpr double pi = std::numbers::pi;

/// arccos(a)/S is smooth on [0, 1]; this is its Chebyshev interpolant of degree 17, in powers of a − ½.
HWY_INLINE Real arccos_anywhere(Real a, Real S) {
  const Real z = a - 0.5;
  const Real z2 = z * z;
  const Real z3 = z2 * z;
  // Three interleaved Horner chains, because one would wait on its own latency.
  Real p0 = -0.0005098603665738507;
  Real p1 = 0.0006254847267471476;
  Real p2 = -0.00040559867476415066;
  p0 = p0 * z3 + 0.002252057861797574;
  p1 = p1 * z3 + -0.001445565966135874;
  p2 = p2 * z3 + 0.0007914712118591095;
  p0 = p0 * z3 + -0.008575844304705892;
  p1 = p1 * z3 + 0.005436877449494661;
  p2 = p2 * z3 + -0.0034653652992870216;
  p0 = p0 * z3 + 0.03486551376270186;
  p1 = p1 * z3 + -0.021671659344334723;
  p2 = p2 * z3 + 0.013587304677618133;
  p0 = p0 * z3 + -0.15869717537661887;
  p1 = p1 * z3 + 0.09378606412613676;
  p2 = p2 * z3 + -0.05673371109697136;
  p0 = p0 * z3 + 1.209199576156153;
  p1 = p1 * z3 + -0.5272002825625748;
  p2 = p2 * z3 + 0.2789327682032294;
  return S * ((p1 * z + p0) + p2 * z2);
}

/// arccos a for 0 <= a <= 1, given S = √(1 − a²), to 2e-14.
HWY_INLINE Real arccos(Real a, Real S) {
  // Most water is slow. Up to ¼, the Chebyshev interpolant of arcsin(a)/a in a² needs only degree 6.
  const Real z = a * a;
  const Real even =
      ((0.020775410280663938 * (z * z) + 0.030395162811541986) * (z * z) + 0.07500000305728542) * (z * z) +
      1.0000000000000075;
  const Real odd = (0.022067253685616284 * (z * z) + 0.04464256522763777) * (z * z) + 0.16666666665469165;
  const Real near_zero = pi / 2 - a * (even + odd * z);
  const Mask slow = a <= 0.25;
  return all(slow) ? near_zero : select(slow, near_zero, arccos_anywhere(a, S));
}

/// x^(−1/3) for a positive, normal x, to round-off; or with one step, to 3e-5.
template <int steps = 2>
HWY_INLINE Real inverse_cube_root(Real x) {
  // The high word of a number is nearly linear in its logarithm, so a third of it gives a guess good to 4%.
  const hn::RebindToUnsigned<Tag> bits;
#ifdef SHOAL_SINGLE
  const hn::RebindToSigned<Tag> word;
  const Real guess = 0x54A21D2A - Real(hn::ConvertTo(Tag(), hn::BitCast(word, x.raw))) * (1.0 / 3);
  Real y(hn::BitCast(Tag(), hn::BitCast(bits, hn::ConvertTo(word, guess.raw))));
#else
  // Adding 2^52 moves an integer between the low bits and the value, which every instruction set can do.
  constexpr double shift = 0x1p52;
  const Real high_word(hn::BitCast(Tag(), hn::ShiftRight<32>(hn::BitCast(bits, x.raw))));
  const Real exponent = Real(hn::Or(high_word.raw, Real(shift).raw)) - shift;
  const Real guess = (shift + 0x553EF0FF) - exponent * (1.0 / 3);
  Real y(hn::BitCast(Tag(), hn::ShiftLeft<32>(hn::BitCast(bits, guess.raw))));
#endif
  // Steps of fourth order, from the series of (1 − e)^(−1/3).
  for (int step = 0; step < steps; ++step) {
    const Real e = 1 - (x * y) * (y * y);
    y += (y * e) * (1.0 / 3 + e * (2.0 / 9 + e * (14.0 / 81)));
  }
  return y;
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
