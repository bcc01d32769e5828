// MUSCL-Hancock along a row, wherever FVEG's weight is below 1.
#if defined(SHOAL_ENGINE_PASS_MUSCL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_ENGINE_PASS_MUSCL
#undef SHOAL_ENGINE_PASS_MUSCL
#else
#define SHOAL_ENGINE_PASS_MUSCL
#endif

#include "engine/rows.hpp"
#include "numerics/friction.hpp"
#include "numerics/shoreline.hpp"
#include "numerics/sources.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

HWY_INLINE Mask is_wall(const Water& cell) { return is_wall(cell.H); }

/// The slopes of cell `c`, to which a wall on either side is a mirror.
HWY_INLINE Change slopes_among_walls(const Water& l, const Water& c, const Water& r) {
  return slopes(select(is_wall(l), reflected(c), l), c, select(is_wall(r), reflected(c), r));
}

HWY_NOINLINE inline void hancock_cells(const Sweep& s, int j, Span span) {
  const WeightRow& w_south = s.rows.weights[j - 1];
  const WeightRow& w = s.rows.weights[j];
  const WeightRow& w_north = s.rows.weights[j + 1];
  const bool everywhere = s.parameters.numerics.scheme == Scheme::muscl;
  if (!everywhere && !w_south.rough && !w.rough && !w_north.rough) return;

  const CellRow& south = s.rows.cells[j - 1];
  const CellRow& cells = s.rows.cells[j];
  const CellRow& north = s.rows.cells[j + 1];
  HancockRow& out = s.rows.hancock[j];
  const Real g = s.parameters.gravity;
  const double tau = 0.5 * s.parameters.dt;
  const Real tx = tau / s.metric(j).centre.dx;
  const Real ty = tau / s.parameters.dy;
  const bool sloped = s.parameters.numerics.order == 2;
  const bool friction = s.parameters.friction;
  for (int i = first(span); i < span.end; i += lanes) {
    if (!any(max(max(cells.h(i - 1), cells.h(i), cells.h(i + 1)), south.h(i), north.h(i)) > 0)) continue;
    if (!everywhere) {
      // The six cells of each of a cell's edges lie in its 3 x 3 block.
      Mask rough = w(i) < 1;
      for (int k = i - 1; k <= i + 1; ++k) rough = rough | (w_south(k) < 1) | (w(k) < 1) | (w_north(k) < 1);
      if (!any(rough)) continue;
    }
    const Water c = cells(i);
    Change x = {0, 0, 0, 0};
    Change y = x;
    Water half = c;
    if (sloped) {
      x = slopes_among_walls(cells(i - 1), c, cells(i + 1));
      y = transposed(slopes_among_walls(transposed(south(i)), transposed(c), transposed(north(i))));
      half = half_step(g, tx, ty, c, x, y);
      if (s.parameters.sphere) half = converged(half, tau * s.metric(j).centre.curvature);
      if (friction) {
        const Real factor =
            slowing(tau * deepened(cells.k(i), c.h, half.h), sqrt(half.u * half.u + half.v * half.v));
        half.u *= factor;
        half.v *= factor;
      }
    }
    out.half.set(i, half);
    out.x.set(i, x);
    out.y.set(i, y);
  }
}

template <Axis axis>
HWY_INLINE Side side(Real g, const CellRow& cells, const HancockRow& hancock, int i, double offset) {
  const ChangeRow& slope = axis.di == 1 ? hancock.x : hancock.y;
  return side(g, turned<axis>(cells(i)), turned<axis>(hancock.half(i)), turned<axis>(slope(i)), offset);
}

/// Adds MUSCL's weighted part to each flux.
template <Axis axis>
HWY_NOINLINE void muscl_fluxes(const Sweep& s, int j, Span span) {
  const CellRow& left_cells = s.rows.cells[j - axis.dj];
  const CellRow& right_cells = s.rows.cells[j];
  const HancockRow& left = s.rows.hancock[j - axis.dj];
  const HancockRow& right = s.rows.hancock[j];
  FluxRow& out = s.rows.edges<axis>().fluxes[j];
  const Real g = s.parameters.gravity;
  for (int i = first(span); i < span.end; i += lanes) {
    const Real w = 1 - out.weight(i);
    const Mask used = (w > 0) & (max(left_cells.h(i - axis.di), right_cells.h(i)) > 0);
    if (!any(used)) continue;
    Side l = side<axis>(g, left_cells, left, i - axis.di, 0.5);
    Side r = side<axis>(g, right_cells, right, i, -0.5);
    const Mask wall = is_wall(l.old) | is_wall(r.old);
    l.face = select(is_wall(l.old), reflected(r.face), l.face);
    r.face = select(is_wall(r.old), reflected(l.face), r.face);
    const Flux f = muscl_flux(g, l, r);
    const Flux sum = out(i);
    const Mask crossed = used & !wall;
    out.set(i, {sum.mass + only(crossed, w * f.mass), sum.normal + only(used, w * f.normal),
                sum.tangential + only(crossed, w * f.tangential), sum.left + only(used, w * f.left),
                sum.right + only(used, w * f.right)});
  }
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
