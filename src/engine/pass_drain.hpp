// The last word on the fluxes: those that the boundary fixes, the draining time, and the volume balance.
#if defined(SHOAL_ENGINE_PASS_DRAIN) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_ENGINE_PASS_DRAIN
#undef SHOAL_ENGINE_PASS_DRAIN
#else
#define SHOAL_ENGINE_PASS_DRAIN
#endif

#include <cmath>

#include "engine/rows.hpp"
#include "numerics/safeguards.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// Calls visit(edge, i, inward) for the edges of row j that lie on the domain's boundary and in the span.
/// `inward` is the sign of a flux that enters.
template <Axis axis, class Visit>
HWY_INLINE void for_outer_edges(const Tile& tile, int j, Span span, const Visit& visit) {
  const Edge low = axis.di == 1 ? Edge::west : Edge::south;
  const Edge high = axis.di == 1 ? Edge::east : Edge::north;
  for (const Edge edge : {low, high}) {
    if (!tile.outer[edge]) continue;
    const int line = edge == low ? halo : (axis.di == 1 ? tile.width() : tile.height()) - halo;
    Span part = span;
    if (axis.di == 1) part = {std::max(span.begin, line), std::min(span.end, line + 1)};
    if (axis.dj == 1 && j != line) continue;
    for (int i = part.begin; i < part.end; ++i) visit(edge, i, edge == low ? 1.0 : -1.0);
  }
}

template <Axis axis>
void fix_outer_fluxes(const Sweep& s, int j, Span span) {
  Row& mass = s.rows.edges<axis>().fluxes[j].mass;
  for_outer_edges<axis>(s.tile, j, span, [&](Edge edge, int i, double) HWY_ATTR {
    const double flux = s.tile.fixed_flux[edge][axis.di == 1 ? j : i];
    if (!std::isnan(flux)) mass.single(i) = static_cast<Scalar>(flux);
  });
  FluxRow& f = s.rows.edges<axis>().fluxes[j];
  for (const Gate& gate : in_row(s.tile.gates[axis.dj], j)) {
    if (gate.shut) continue;
    mass.single(gate.i) = static_cast<Scalar>(gate.mass);
    f.normal.single(gate.i) = static_cast<Scalar>(gate.normal);
    f.tangential.single(gate.i) = static_cast<Scalar>(gate.tangential);
    f.left.single(gate.i) = f.right.single(gate.i) = static_cast<Scalar>(gate.push);
  }
}

/// On a sphere, counts the advective fluxes across a parallel per cell of the equator.
inline void shorten_edges(const Sweep& s, int j, Span span) {
  FluxRow& f = s.rows.edges<y_axis>().fluxes[j];
  const Real length = s.metric(j).south.dx / s.parameters.dx;
  for (int i = first(span); i < span.end; i += lanes) {
    for (Row* row : {&f.mass, &f.normal, &f.tangential}) row->set(i, length * (*row)(i));
  }
}

inline void find_draining_times(const Sweep& s, int j, Span span) {
  const Row& across_x = s.rows.edges<x_axis>().fluxes[j].mass;
  const Row& south = s.rows.edges<y_axis>().fluxes[j].mass;
  const Row& north = s.rows.edges<y_axis>().fluxes[j + 1].mass;
  const Row& h = s.rows.cells[j].h;
  DrainRow& out = s.rows.drain[j];
  const auto [lx, ly] = flux_factors(s, j);
  // The water beyond the domain, or behind a gate, never runs out.
  const Tile& tile = s.tile;
  const bool beyond =
      (tile.outer[Edge::south] && j < halo) || (tile.outer[Edge::north] && j >= tile.height() - halo);
  const Span limited = beyond ? Span{}
                              : Span{std::max(span.begin, tile.outer[Edge::west] ? halo : 0),
                                     std::min(span.end, tile.width() - (tile.outer[Edge::east] ? halo : 0))};
  bool draining = false;
  for (int i = first(span); i < span.end; i += lanes) {
    const Real leaving = outflow(lx, ly, across_x(i), across_x(i + 1), south(i), north(i));
    Real share = 1;
    if (any(leaving > h(i)) && any((leaving > h(i)) & inside(limited, i))) {
      share = select(inside(limited, i) & !is_wall(s.rows.cells[j].b(i)), draining_share(h(i), leaving), 1);
      draining = true;
    }
    out.set(i, share);
  }
  out.draining = draining;
}

/// Cuts each advective flux off when the cell that it leaves has drained.
template <Axis axis>
void cut_off(const Sweep& s, int j, Span span) {
  const DrainRow& left = s.rows.drain[j - axis.dj];
  const DrainRow& right = s.rows.drain[j];
  if (!left.draining && !right.draining) return;
  FluxRow& f = s.rows.edges<axis>().fluxes[j];
  for (int i = first(span); i < span.end; i += lanes) {
    const Real mass = f.mass(i);
    const Real share = select(mass > 0, left(i - axis.di), select(mass < 0, right(i), 1));
    for (Row* row : {&f.mass, &f.normal, &f.tangential}) row->set(i, (*row)(i)*share);
  }
}

/// Books what crosses the boundary and the sections.
template <Axis axis>
void count_fluxes(const Sweep& s, int j, Span span) {
  Row& mass = s.rows.edges<axis>().fluxes[j].mass;
  const double dt = s.parameters.dt;
  const double length = axis.di == 1 ? s.parameters.dy : s.parameters.dx;
  const auto book = [&](int i, double inward) HWY_ATTR {
    if (mass.single(i) != 0) s.tile.totals.add_inflow(inward * mass.single(i) * (dt * length));
  };
  for_outer_edges<axis>(s.tile, j, span, [&](Edge, int i, double inward) HWY_ATTR { book(i, inward); });
  for (const Gate& gate : in_row(s.tile.gates[axis.dj], j)) {
    if (gate.owned && span.holds(gate.i)) book(gate.i, gate.inward);
  }
  for (Tap& tap : in_row(s.tile.taps[axis.dj], j)) {
    if (!span.holds(tap.i)) continue;
    tap.discharge = mass.single(tap.i) * length;
    tap.volume += dt * tap.discharge;
  }
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
