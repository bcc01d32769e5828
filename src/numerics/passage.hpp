// The flux through an edge of subgrid terrain. Areas and widths are per length of the edge, so that on flat
// ground they are the depth and 1.
//
// Three laws share the edge: a Riemann solver on its cross-section; a weir, where the section is much smaller
// than the water on both sides; and a sheet, where the ground falls by more than the water is deep.
#if defined(SHOAL_NUMERICS_PASSAGE) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_PASSAGE
#undef SHOAL_NUMERICS_PASSAGE
#else
#define SHOAL_NUMERICS_PASSAGE
#endif

#include "numerics/water.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// No edge is taken to be more than so many times as large as the water of its cell. Only a flow along a
/// sliver meets this limit, and that hardly crosses the edge.
constexpr double widest_passage = 30;

/// A cell's water at one of its edges, half a step on, in the frame of the edge.
struct Face {
  Real A, W;  ///< the wet area and its width
  Real y, R;  ///< the depth over the sill, and that which the flow feels
  Real rise;  ///< of the level, from the cell's
  Real u, v;
  Real push;  ///< the gravity part from the cell to the face
};

/// The cell itself.
struct Reservoir {
  Water water;
  Real a;      ///< the share of it that is wet
  Real above;  ///< its level over its mean bed; far below it if any of the cell is nodata
  Real ease;   ///< how much of the usual exchange by level it can bear in a step
  Real sheet;  ///< how far its water runs as a sheet
  Real open;   ///< the edge's area under its level
};

struct Flank {
  Reservoir cell;
  Face face;
};

/// A ridge that lies askew also pushes each side along the edge.
struct PassageFlux {
  Flux flux;
  Real veer_left, veer_right;
};

HWY_INLINE Flux mixed(Real w, const Flux& a, const Flux& b) {
  const auto mix = [&](Real x, Real y) HWY_ATTR { return select(w > 0, x + w * (y - x), x); };
  return {mix(a.mass, b.mass), mix(a.normal, b.normal), mix(a.tangential, b.tangential), mix(a.left, b.left),
          mix(a.right, b.right)};
}

/// Water that climbs onto a crest speeds up and its level falls, as far as the flow on the crest shows it to.
/// Returns the gain in speed. `sign` is that of a velocity towards the edge.
HWY_INLINE Real climb(Real g, double sign, const Water& cell, Real onward, Face& face) {
  const Real u = sign * face.u;
  // The cell's discharge must feed it, with a margin since a cell at the foot of a step shows too little.
  const Real most = min(sign * onward, u * (3 * cell.h / max(face.A, tiny) - 2));
  const Real head = face.y + u * u * (0.5 / g);
  const Real faster = only(u > 0, max(min(most, sqrt((2.0 / 3) * g * head)), u));
  const Real fall = only(u > 0, min((faster * faster - u * u) * (0.5 / g), face.A / max(3 * face.W, tiny)));
  const Real gain = only(fall > 0, sign * (sqrt(u * u + 2 * g * fall) - u));
  face.A = face.A - face.W * fall;
  face.y = face.y - fall;
  face.rise = face.rise - fall;
  face.u += gain;
  return gain;
}

/// HLL with Einfeldt's speeds. Only the difference of the levels drives it, so a lake stays at rest although
/// the two sides may round their sections differently.
HWY_INLINE Flux section_flux(Real g, const Flank& left, const Flank& right) {
  Face l = left.face;
  Face r = right.face;
  const Real gain_l = climb(g, 1, left.cell.water, right.face.u, l);
  const Real gain_r = climb(g, -1, right.cell.water, left.face.u, r);

  const Real c2_l = g * l.A / max(l.W, tiny);
  const Real c2_r = g * r.A / max(r.W, tiny);
  const Real c_l = sqrt(c2_l);
  const Real c_r = sqrt(c2_r);
  const Real u_roe = (c_l * l.u + c_r * r.u) / max(c_l + c_r, tiny);
  const Real c_roe = sqrt(mean(c2_l, c2_r));
  const Real s_l = min(l.u - c_l, u_roe - c_roe, 0);
  const Real s_r = max(r.u + c_r, u_roe + c_roe, 0);
  // A sliver of water must be stiffer than its waves make it, so the flux follows its side.
  const Real ease_l = left.cell.ease;
  const Real ease_r = right.cell.ease;
  const Real per_fan = 1 / max(s_r * ease_r - s_l * ease_l, tiny);
  const Real w_l = (s_r * ease_r) * per_fan;
  const Real w_r = -(s_l * ease_l) * per_fan;

  const Real step = clamp((right.cell.water.H - left.cell.water.H) + (r.rise - l.rise), -l.y, r.y);
  const Real widest = max(l.W, r.W) * step;
  const Real more = ease_l * ease_r * clamp(r.A - l.A, min(widest, 0), max(widest, 0));
  const auto bearable = [](const Flank& flank) HWY_ATTR {
    const Real most = widest_passage * flank.cell.water.h;
    return select(flank.face.A > most, most / flank.face.A, 1);
  };
  const Real kept = min(bearable(left), bearable(right));
  const Real A = kept * mean(l.A, r.A);
  const Real Q_l = (kept * w_l) * l.A * l.u;
  const Real Q_r = (kept * w_r) * r.A * r.u;
  const Real spread = (s_l * s_r) * per_fan;
  const Real mass = (Q_l + Q_r) + spread * more;
  const Real damping = max(ease_l, ease_r);
  const Real normal = (Q_l * l.u + Q_r * r.u) + spread * (damping * A * (r.u - l.u) + mean(l.u, r.u) * more);
  const Real pressure = g * A * step;
  return {mass, normal, mass * select(mass > 0, l.v, r.v), (l.push + w_r * pressure) - mass * gain_l,
          (r.push - w_l * pressure) - mass * gain_r};
}

/// At least the cell's volume over its area, if its level rose by this much.
HWY_INLINE Real filled(const Reservoir& cell, Real by) {
  return max(cell.water.h + cell.a * max(by, 0), cell.above + max(by, 0));
}

/// How far an edge of this area is a sill between two deeper waters. No section of a straight channel is.
HWY_INLINE Real sill_weight(const Reservoir& l, const Reservoir& r, Real A) {
  const Real rise = r.water.H - l.water.H;
  const Real deep = min(filled(l, rise), filled(r, -rise));
  return clamp((0.7 * deep - A) / max(0.3 * deep, tiny), 0, 1);
}

/// The water loses its velocity head beyond the sill, and is at most critical on it. Each side answers with a
/// wave of its own, so the law needs no smoothing where the levels meet. `skew` is table::skew.
HWY_INLINE PassageFlux sill_flux(Real g, const Flank& l, const Flank& r, Real skew) {
  const Real facing = sqrt(1 - skew * skew);
  const Water& L = l.cell.water;
  const Water& R = r.cell.water;
  const Real u_l = L.u * facing + L.v * skew;
  const Real u_r = R.u * facing + R.v * skew;

  // 1. What would flow without the sill, per length of the ridge.
  const Real rise = (R.H - L.H) + (r.face.rise - l.face.rise);
  const auto admittance = [&](const Reservoir& cell, Real by) HWY_ATTR {
    const Real h = filled(cell, by);
    return 0.75 * cell.ease *
           sqrt(g * h * max(cell.a, min(only(by > 0, (h - cell.water.h) / max(by, 1e-3 * h, tiny)), 1)));
  };
  const Real Y_l = admittance(l.cell, rise);
  const Real Y_r = admittance(r.cell, -rise);
  const Real per_Y = 1 / max(Y_l + Y_r, tiny);
  const Real conductance = (Y_l * Y_r) * per_Y;
  const Real free = (Y_r * (L.h * u_l) + Y_l * (R.h * u_r)) * per_Y - conductance * rise;
  const Mask east = free > 0;
  const auto upstream = [&](Real left, Real right) HWY_ATTR { return select(east, left, right); };

  // 2. The throat, and Borda's loss k Q² behind it.
  const Real approach = max(upstream(u_l, -u_r), 0);
  const Real W = upstream(l.face.W, r.face.W);
  const Real head = only(W > 0, min(approach * approach * (0.5 / g), upstream(l.face.R, r.face.R)));
  const Real A_energy = upstream(l.face.A, r.face.A) + W * head;
  const Real throat = max(upstream(r.face.A, l.face.A), (2.0 / 3) * A_energy);
  const Real behind = max(upstream(R.h, L.h), throat, tiny);
  const Real opening = throat / behind;
  const Real before = throat / max(upstream(L.h, R.h), throat, tiny);
  const Real k_throat2 = max(opening * opening - before * before + square(1 - opening), 0) * (0.5 / g);
  const Real drowned = 2 * abs(free) * throat /
                       max(throat + sqrt(throat * throat + 4 * conductance * k_throat2 * abs(free)), tiny);
  constexpr double broad_crest = 0.5443310539518174;  // (2/3)^(3/2)
  const Real critical = broad_crest * A_energy * sqrt(g * (upstream(l.face.R, r.face.R) + head));
  const Real Q = with_sign(min(drowned, critical), free);

  // 3. The jet enters at the speed that the water behind must have.
  const Real mass = facing * Q;
  const Real jet = mass * (Q / behind - upstream(u_l, u_r));
  const Real thrust_l =
      facing * g * L.h * L.h / max(Y_l, tiny) * (u_l - Q / max(L.h, throat, tiny)) + unless(east, jet);
  const Real thrust_r =
      facing * g * R.h * R.h / max(Y_r, tiny) * (Q / max(R.h, throat, tiny) - u_r) + only(east, jet);
  return {{mass, mass * upstream(L.u, R.u), mass * upstream(L.v, R.v), l.face.push + facing * thrust_l,
           r.face.push + facing * thrust_r},
          skew * thrust_l,
          skew * thrust_r};
}

/// The upper cell's water is spread down its slope, and feels the whole fall to the lower.
HWY_INLINE Flux sheet_flux(Real g, const Flank& l, const Flank& r) {
  const Water& L = l.cell.water;
  const Water& R = r.cell.water;
  const Real A_l = min(L.h, l.cell.open);
  const Real A_r = min(R.h, r.cell.open);
  const Real Q_l = A_l * max(L.u, 0);
  const Real Q_r = A_r * min(R.u, 0);
  const Real rise = R.H - L.H;
  return {Q_l + Q_r, Q_l * L.u + Q_r * R.u, Q_l * L.v + Q_r * R.v, g * A_l * min(rise, 0),
          -g * A_r * max(rise, 0)};
}

HWY_INLINE PassageFlux passage_flux(Real g, const Flank& l, const Flank& r, Real skew) {
  PassageFlux f = {section_flux(g, l, r), 0, 0};
  const Real rise = r.cell.water.H - l.cell.water.H;
  const Real sheet =
      select(rise < 0, l.cell.sheet, select(rise > 0, r.cell.sheet, mean(l.cell.sheet, r.cell.sheet)));
  const Real sill = sill_weight(l.cell, r.cell, max(max(l.face.A, r.face.A), l.cell.open, r.cell.open));
  if (any(sill > 0)) {
    const PassageFlux weir = sill_flux(g, l, r, skew);
    const Real w = sill * (1 - sheet);
    f = {mixed(sill, f.flux, weir.flux), only(w > 0, w * weir.veer_left), only(w > 0, w * weir.veer_right)};
  }
  if (any(sheet > 0)) {
    Flux spread = sheet_flux(g, l, r);
    spread.left += only(rise > 0, l.face.push);
    spread.right += only(rise < 0, r.face.push);
    f.flux = mixed(sheet, f.flux, spread);
  }
  return f;
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
