// The evolution operator E = E^bilin(recovery) + E^const(correction) in closed form (paper, sections 3.2
// and 4.5; docs/method.md lists the misprints that this corrects).
//
// Put the point at the origin, and let X and Y be the coordinates that grow downwind. Each field is
//
//   f = base(x, y) + [X>0] X (p + q y) + [Y>0] Y (r + s x) + [X>0][Y>0] t X Y      the continuous recovery
//     + δ⁰ + [X>0] δˣ + [Y>0] δʸ + [X>0][Y>0] δᶻ                                   the correction
//
// where `base` belongs to the upwind cell. The operator is linear, so each of its terms is a sum over the
// whole circle, two half planes and a quadrant:
//
//   H(P) = carried(H) − (c̄/g) (Dx u + Dy v) + τ v̄·∇b
//   u(P) = carried(u) − (g/c̄) Dx H + shear(v)
//   v(P) = carried(v) − (g/c̄) Dy H + shear(u)
//
// The bed at the point takes its correction by arc length, as the level does, so that the depth
// H(P) − b(P) is as smooth as the depths in the cells.
#if defined(SHOAL_NUMERICS_EVOLUTION) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_EVOLUTION
#undef SHOAL_NUMERICS_EVOLUTION
#else
#define SHOAL_NUMERICS_EVOLUTION
#endif

#include "numerics/recovery.hpp"
#include "numerics/weights.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// The operator keeps a constant, so it is applied to each field less the recovery's value at the point.
using Increment = Fields<Real>;
using Prediction = Fields<Real, Level>;

HWY_INLINE Prediction raised(const Prediction& value, const Increment& by) {
  return {value.H + by.H, value.u + by.u, value.v + by.v, value.b + by.b};
}

/// A bilinear function that is 0 at the point, and a constant correction.
struct Piece {
  Real x, y, xy, delta;
};

/// The centre Q₀ of the circle, in cells.
HWY_INLINE Real x0(const Cone& k) { return -(k.rx * k.x.alpha); }
HWY_INLINE Real y0(const Cone& k) { return -(k.ry * k.y.alpha); }
/// A piece's derivatives and value at Q₀.
HWY_INLINE Real slope_x(const Cone& k, const Piece& f) { return f.x + f.xy * y0(k); }
HWY_INLINE Real slope_y(const Cone& k, const Piece& f) { return f.y + f.xy * x0(k); }
HWY_INLINE Real change(const Cone& k, const Piece& f) { return x0(k) * slope_x(k, f) + y0(k) * f.y; }

/// What one field gives to the terms at the top of this file.
struct Terms {
  Real carried, Dx, Dy, shear;
};

enum class Role { level, u, v };

HWY_INLINE Terms whole_circle(const Cone& k, const Piece& f) {
  return {change(k, f) + f.delta, k.rx * slope_x(k, f), k.ry * slope_y(k, f),
          (3 * pi / 16) * (k.rx * k.ry) * f.xy};
}

HWY_INLINE Real bed_rise(const Cone& k, const Piece& b) {
  return -(x0(k) * slope_x(k, b) + y0(k) * slope_y(k, b));
}

/// What changes across a grid line: p + q y at Q₀, q, and the correction on the right minus that on the left.
struct Seam {
  Real kink, q, jump;
};

HWY_INLINE Real add(Real sum, const Pair& weight, Real kink, Real jump) {
  return sum + weight.kink * kink + weight.jump * jump;
}

HWY_INLINE Terms add(const Terms& sum, const HalfPlane& w, const Seam& f, Role role) {
  const Pair& own = role == Role::level ? w.level : role == Role::u ? w.normal : w.tangential;
  return {add(sum.carried, own, f.kink, f.jump), add(sum.Dx, w.along, f.kink, f.jump),
          sum.Dy + w.across * f.q, sum.shear + w.shear * f.q};
}

HWY_INLINE Terms transposed(const Terms& t) { return {t.carried, t.Dy, t.Dx, t.shear}; }
constexpr Role transposed(Role role) {
  return role == Role::level ? role : role == Role::u ? Role::v : Role::u;
}

/// The bed at the point, and τ v̄·∇b.
struct BedTerms {
  Real value, rise;
};

HWY_INLINE BedTerms add(const BedTerms& sum, const HalfPlane& w, const Seam& b) {
  return {sum.value + w.level.jump * b.jump, sum.rise + w.bed * b.kink + w.bed_twist * b.q};
}

/// At the midpoint of an edge only the edge itself cuts the circle. Of k.y only `alpha` is read.
class EdgeOperator {
 public:
  HWY_INLINE explicit EdgeOperator(const Cone& k) : k_(k), back_(k.x.alpha < 0), half_(half_plane(k)) {}

  [[nodiscard]] HWY_INLINE Terms terms(const EdgeStencil& f, Role role) const {
    return add(whole_circle(k_, base(f)), half_, seam(f), role);
  }

  [[nodiscard]] HWY_INLINE BedTerms bed(const EdgeStencil& b) const {
    return add({base(b).delta, bed_rise(k_, base(b))}, half_, seam(b));
  }

 private:
  [[nodiscard]] HWY_INLINE Piece base(const EdgeStencil& f) const {
    return {select(back_, f.right.x, f.left.x), f.left.y + 0.5 * f.left.xy,
            select(back_, f.right.xy, f.left.xy), select(back_, f.right.delta, f.left.delta)};
  }

  [[nodiscard]] HWY_INLINE Seam seam(const EdgeStencil& f) const {
    const Real q = f.right.xy - f.left.xy;
    return {(f.right.x - f.left.x) + q * y0(k_), q, f.right.delta - f.left.delta};
  }

  const Cone& k_;
  Mask back_;
  HalfPlane half_;
};

class VertexOperator {
 public:
  HWY_INLINE explicit VertexOperator(const Cone& k)
      : k_(k),
        back_x_(k.x.alpha < 0),
        back_y_(k.y.alpha < 0),
        corner_(quadrant(k)),
        half_x_(half_plane(k)),
        half_y_(half_plane(transposed(k))) {}

  [[nodiscard]] HWY_INLINE Terms terms(const VertexStencil& f, Role role) const {
    Parts p = parts(f);
    Terms sum = add(whole_circle(k_, p.base), half_x_, p.across_x, role);
    sum = transposed(add(transposed(sum), half_y_, p.across_y, transposed(role)));
    const Pair& own = role == Role::level ? corner_.level : role == Role::u ? corner_.u : corner_.v;
    return {add(sum.carried, own, p.t, p.jump), add(sum.Dx, corner_.along_x, p.t, p.jump),
            add(sum.Dy, corner_.along_y, p.t, p.jump), add(sum.shear, corner_.shear, p.t, p.jump)};
  }

  [[nodiscard]] HWY_INLINE BedTerms bed(const VertexStencil& b) const {
    Parts p = parts(b);
    BedTerms sum = {p.base.delta + corner_.level.jump * p.jump, bed_rise(k_, p.base) + corner_.bed * p.t};
    return add(add(sum, half_x_, p.across_x), half_y_, p.across_y);
  }

 private:
  /// A field in the form at the top of this file.
  struct Parts {
    Piece base;
    Seam across_x, across_y;
    Real t, jump;
  };

  /// A quantity of the four cells: in the upwind one, its steps from there, and its mixed difference.
  struct Steps {
    Real upwind, x, y, xy;
  };

  [[nodiscard]] HWY_INLINE Steps steps(Real sw, Real se, Real nw, Real ne) const {
    const Real x = select(back_y_, ne - nw, se - sw);
    const Real xy = (ne - nw) - (se - sw);
    return {select(back_y_, nw, sw) + only(back_x_, x), x, (nw - sw) + only(back_x_, xy), xy};
  }

  [[nodiscard]] HWY_INLINE Parts parts(const VertexStencil& f) const {
    Steps twist = steps(f.sw.xy, f.se.xy, f.nw.xy, f.ne.xy);
    // The slopes along the four edges that meet at the vertex.
    const Real west = f.sw.x + 0.5 * f.sw.xy;
    const Real east = f.ne.x - 0.5 * f.ne.xy;
    const Real south = f.sw.y + 0.5 * f.sw.xy;
    const Real north = f.ne.y - 0.5 * f.ne.xy;
    Steps delta = steps(f.sw.delta, f.se.delta, f.nw.delta, f.ne.delta);
    return {{select(back_x_, east, west), select(back_y_, north, south), twist.upwind, delta.upwind},
            {(east - west) + twist.x * y0(k_), twist.x, delta.x},
            {(north - south) + twist.y * x0(k_), twist.y, delta.y},
            twist.xy,
            delta.xy};
  }

  const Cone& k_;
  Mask back_x_, back_y_;
  Quadrant corner_;
  HalfPlane half_x_, half_y_;
};

/// `w` holds the operator's stencils, or things that convert to them. The fields are taken one at a time,
/// so that each is loaded, used and dropped before the next needs the registers.
template <class Operator, bool level_bed = false, class Stencil>
HWY_INLINE Increment evolve(const Cone& k, const Fields<Stencil>& w) {
  Operator op(k);
  BedTerms b = level_bed ? BedTerms{0, 0} : op.bed(w.b);
  Terms H = op.terms(w.H, Role::level);
  Terms u = op.terms(w.u, Role::u);
  Terms v = op.terms(w.v, Role::v);
  return {H.carried + (b.rise - k.c_over_g * (u.Dx + v.Dy)), u.carried + (v.shear - k.g_over_c * H.Dx),
          v.carried + (u.shear - k.g_over_c * H.Dy), b.value};
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
