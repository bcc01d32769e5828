// Real is one SIMD vector of numbers with the syntax of a double, so that kernels read like formulas.
// On Highway's scalar target it holds one number: one source serves scalars and vectors.
//
// Highway compiles a source file once for each instruction set. A header with the toggling guard below
// is read again each time, into that instruction set's namespace.
#if defined(SHOAL_NUMERICS_REAL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_REAL
#undef SHOAL_NUMERICS_REAL
#else
#define SHOAL_NUMERICS_REAL
#endif

#include <hwy/highway.h>

#include "numerics/precision.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::ScalableTag<Scalar>;
constexpr int lanes = static_cast<int>(hn::MaxLanes(Tag()));

struct Real {
  Real() = default;
  HWY_INLINE Real(double x) : raw(hn::Set(Tag(), static_cast<Scalar>(x))) {}
  HWY_INLINE explicit Real(hn::Vec<Tag> x) : raw(x) {}
  hn::Vec<Tag> raw;
};

struct Mask {
  hn::Mask<Tag> raw;
};

/// A product that has not been rounded yet. Adding it to something makes one fused multiply-add.
/// The source thus says what is fused, not the optimiser, and a formula gives the same bits wherever it is
/// used.
struct Product {
  HWY_INLINE operator Real() const { return Real(hn::Mul(a.raw, b.raw)); }
  Real a, b;
};

HWY_INLINE Product operator*(Real a, Real b) { return {a, b}; }
HWY_INLINE Real operator+(Product p, Real c) { return Real(hn::MulAdd(p.a.raw, p.b.raw, c.raw)); }
HWY_INLINE Real operator-(Product p, Real c) { return Real(hn::MulSub(p.a.raw, p.b.raw, c.raw)); }
HWY_INLINE Real operator+(Real c, Product p) { return p + c; }
HWY_INLINE Real operator-(Real c, Product p) { return Real(hn::NegMulAdd(p.a.raw, p.b.raw, c.raw)); }
HWY_INLINE Real operator+(Product p, Product q) { return Real(p) + q; }
HWY_INLINE Real operator-(Product p, Product q) { return Real(p) - q; }

HWY_INLINE Real operator+(Real a, Real b) { return Real(hn::Add(a.raw, b.raw)); }
HWY_INLINE Real operator-(Real a, Real b) { return Real(hn::Sub(a.raw, b.raw)); }
HWY_INLINE Real operator/(Real a, Real b) { return Real(hn::Div(a.raw, b.raw)); }
HWY_INLINE Real operator-(Real a) { return Real(hn::Neg(a.raw)); }
HWY_INLINE void operator+=(Real& a, Real b) { a = a + b; }
HWY_INLINE void operator*=(Real& a, Real b) { a = a * b; }

HWY_INLINE Mask operator<(Real a, Real b) { return {hn::Lt(a.raw, b.raw)}; }
HWY_INLINE Mask operator>(Real a, Real b) { return {hn::Gt(a.raw, b.raw)}; }
HWY_INLINE Mask operator<=(Real a, Real b) { return {hn::Le(a.raw, b.raw)}; }
HWY_INLINE Mask operator>=(Real a, Real b) { return {hn::Ge(a.raw, b.raw)}; }
HWY_INLINE Mask operator&(Mask a, Mask b) { return {hn::And(a.raw, b.raw)}; }
HWY_INLINE Mask operator|(Mask a, Mask b) { return {hn::Or(a.raw, b.raw)}; }
HWY_INLINE Mask operator^(Mask a, Mask b) { return {hn::Xor(a.raw, b.raw)}; }
HWY_INLINE Mask operator!(Mask a) { return {hn::Not(a.raw)}; }
HWY_INLINE bool any(Mask m) { return !hn::AllFalse(Tag(), m.raw); }
HWY_INLINE bool all(Mask m) { return hn::AllTrue(Tag(), m.raw); }

HWY_INLINE Real select(Mask m, Real yes, Real no) { return Real(hn::IfThenElse(m.raw, yes.raw, no.raw)); }
/// x where the mask holds and 0 elsewhere, even where x is NaN.
HWY_INLINE Real only(Mask m, Real x) { return Real(hn::IfThenElseZero(m.raw, x.raw)); }
HWY_INLINE Real unless(Mask m, Real x) { return Real(hn::IfThenZeroElse(m.raw, x.raw)); }
/// -x where the mask holds and x elsewhere.
HWY_INLINE Real flip(Mask m, Real x) { return Real(hn::Xor(x.raw, only(m, Real(hn::SignBit(Tag()))).raw)); }

HWY_INLINE Real abs(Real a) { return Real(hn::Abs(a.raw)); }
HWY_INLINE Real sqrt(Real a) { return Real(hn::Sqrt(a.raw)); }
HWY_INLINE Real square(Real a) { return a * a; }
HWY_INLINE Real mean(Real a, Real b) { return 0.5 * (a + b); }
/// The diagonals are summed first, so a mirrored or transposed block gives the same bits.
HWY_INLINE Real mean(Real sw, Real se, Real nw, Real ne) { return 0.25 * ((sw + ne) + (se + nw)); }
HWY_INLINE Real with_sign(Real size, Real sign) { return Real(hn::CopySignToAbs(size.raw, sign.raw)); }

// These may drop a NaN, so failures are detected by comparisons.
HWY_INLINE Real min(Real a, Real b) { return Real(hn::Min(a.raw, b.raw)); }
HWY_INLINE Real max(Real a, Real b) { return Real(hn::Max(a.raw, b.raw)); }
HWY_INLINE Real min(Real a, Real b, Real c) { return min(min(a, b), c); }
HWY_INLINE Real max(Real a, Real b, Real c) { return max(max(a, b), c); }
HWY_INLINE Real clamp(Real x, Real low, Real high) { return min(max(x, low), high); }

HWY_INLINE Real load(const Scalar* from) { return Real(hn::LoadU(Tag(), from)); }
HWY_INLINE void store(Scalar* to, Real x) { hn::StoreU(x.raw, Tag(), to); }

HWY_INLINE double least(Real x) { return hn::GetLane(hn::MinOfLanes(Tag(), x.raw)); }
HWY_INLINE double greatest(Real x) { return hn::GetLane(hn::MaxOfLanes(Tag(), x.raw)); }
HWY_INLINE double total(Real x) { return hn::GetLane(hn::SumOfLanes(Tag(), x.raw)); }

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
