// From the volume of each cell that is not drowned and smooth to its level, its friction and its edges.
#if defined(SHOAL_PASSES_SUBGRID_LOAD) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_PASSES_SUBGRID_LOAD
#undef SHOAL_PASSES_SUBGRID_LOAD
#else
#define SHOAL_PASSES_SUBGRID_LOAD
#endif

#include "passes/load.hpp"
#include "passes/subgrid_rows.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// 0 where the ground's relief is small against the depth.
HWY_INLINE Real roughness_share(Real relief, Real h) {
  const Real slight = 0.15 * h;
  return clamp((relief - slight) / max(slight, tiny), 0, 1);
}

/// The friction of rough cells, from their pixels' conveyance.
HWY_INLINE void load_friction(const Step& s, int i, int j, const part::Subgrid& subgrid, Mask rough,
                              CellRow& cells, PoolRow& out) {
  const WetSums m = sums_under<Upto::conveyance>(BandsAt<table::cell>(subgrid, i, j), out.d(i));
  const Water w = cells(i);
  const Real phi = max(subgrid.conductance * m.K / max(m.A, tiny), 1e-9);
  const Real k = s.parameters.gravity / (phi * phi);
  out.R.set(i, select(rough, m.R(), w.h));
  out.phi.set(i, select(rough, phi, out.phi(i)));
  out.pace.set(i, m.pace());
  out.g_n2.set(i, select(rough, k * (w.h * w.h) * square(inverse_cube_root(max(w.h, tiny))), out.g_n2(i)));
  cells.k.set(i, select(rough, k, cells.k(i)));
  cells.drag.set(i, select(rough, k * w.h * sqrt(w.u * w.u + w.v * w.v), cells.drag(i)));
}

/// The edges of rough cells under their own levels, and what follows for the cells' stability. A small body
/// of water behind large edges would ring faster than a step can follow, so it is given more inertia, which
/// changes no steady flow.
HWY_INLINE void load_edges(const Step& s, int i, int j, const part::Subgrid& subgrid,
                           const OutletRow& outlets, Mask rough, Real h, PoolRow& out) {
  const Real g = s.parameters.gravity;
  const std::array<double, 2> per_side = {s.parameters.dt / s.metric[j].centre.dx,
                                          s.parameters.dt / s.parameters.dy};
  std::array<Real, 2> area = {0, 0};
  std::array<Real, 2> impedance = {0, 0};
  Real admittance = 0;
  const Real a = max(out.a(i), tiny);
  const Real c_own = sqrt(g * h / a);
  if (outlets.any) {
    area = {outlets.area[0](i), outlets.area[1](i)};
    impedance = {area[0] * c_own, area[1] * c_own};
    admittance = outlets.width(i) * c_own * std::max(per_side[0], per_side[1]);
  }
  for_ways([&]<Edge edge>(Towards<edge> way) HWY_ATTR {
    Real y = out.d(i) - number_at(subgrid, table::sill + way.side, i, j);
    if (outlets.any) y = select(outlets.closed[way.side](i) > 0, -wall_bed, y);
    const WetSums m = sums_under<Upto::area>(way.bands(subgrid, i, j), y);
    const Real A = min(m.A, widest_passage * h);
    const Real per_c = sqrt(m.W / max(g * m.A, tiny));
    out.y[way.side].set(i, y);
    out.A[way.side].set(i, select(rough, A, h));
    area[way.axis.dj] += A;
    impedance[way.axis.dj] += A / max(per_c, tiny);
    admittance = admittance + g * per_side[way.axis.dj] * m.A * per_c;
  });
  for (const int axis : {0, 1}) {
    const Real bearable =
        min(max(1, 2 * per_side[axis] * c_own) * h / max(per_side[axis] * impedance[axis], tiny), 1);
    out.reach[axis].set(i, select(rough, min(h / max(area[axis], tiny), 1.5), 0.5));
    out.response[axis].set(i, select(rough, bearable * min(0.5 * bearable, 1), 1));
  }
  const Real shut = max(1 - 4 * (area[0] + area[1]) / max(h, tiny), 0);
  out.freedom.set(i, select(rough, 1 / (1 + std::max(per_side[0], per_side[1]) * c_own * shut), 1));
  out.ease.set(i, select(rough, min(1.5 * a / max(admittance, tiny), 1), 1));
}

/// Amends the cells of row j, which hold what flat ones would.
HWY_NOINLINE inline void load_pools(const Step& s, int j, Span span, const part::Ground& ground,
                                    const part::Subgrid& subgrid, const OutletRow& outlets, CellRow& cells,
                                    PoolRow& out) {
  for (int i = first(span); i < span.end; i += lanes) {
    const Real h = cells.h(i);
    const Mask wet = h > 0;
    Real share = roughness_share(number_at(subgrid, table::relief, i, j), h);
    if (outlets.any) share = max(share, outlets.present(i));
    out.rough.set(i, share);
    out.d.set(i, h);
    out.a.set(i, only(wet, 1));
    out.above.set(i, h);
    out.R.set(i, h);
    out.ease.set(i, 1);
    out.sheet.set(i, 0);
    out.freedom.set(i, 1);
    for (const int axis : {0, 1}) {
      out.reach[axis].set(i, 0.5);
      out.response[axis].set(i, 1);
    }
    for (Row& A : out.A) A.set(i, h);
    if (s.parameters.friction) {
      out.g_n2.set(i, roughness(s, ground, i, j));
      out.phi.set(i, only(wet, sqrt(s.parameters.gravity / max(cells.k(i), tiny))));
    }
    if (!any(share > 0)) continue;

    const Pool pool = pool_holding(BandsAt<table::cell>(subgrid, i, j), h);
    const Mask shallow = (share > 0) & !pool.drowned;
    const Real above = select(shallow, pool.d - pool.mean, h);
    const Level H = select(shallow, cells.b(i) + above, cells.H(i));
    cells.H.set(i, H);
    cells.b.set(i, select(shallow, H - h, cells.b(i)));
    out.above.set(i, above);
    const Mask rough = (share > 0) & wet;
    if (!any(rough)) continue;
    out.d.set(i, select(rough, pool.d, h));
    out.a.set(i, select(rough, pool.a, out.a(i)));
    if (s.parameters.friction) load_friction(s, i, j, subgrid, rough, cells, out);
    load_edges(s, i, j, subgrid, outlets, rough, h, out);
  }
}

/// FVEG keeps off rough cells.
inline void spare_rough_cells(Span span, const PoolRow& pools, WeightRow& weights) {
  for (int i = first(span); i < span.end; i += lanes) {
    weights.set(i, min(weights(i), 1 - pools.rough(i)));
    weights.rough = weights.rough || any(inside(span, i) & (pools.rough(i) > 0));
  }
}

/// For the survey: in each cell the greatest depth, and the mean depth where it is wet.
inline void sound_cells(int j, Span span, const part::Water& water, const part::Subgrid& subgrid,
                        Row& deepest, Row& felt) {
  for (int i = first(span); i < span.end; i += lanes) {
    const Real h = load(water.depth[j] + i);
    const Mask rough = (h > 0) & (roughness_share(number_at(subgrid, table::relief, i, j), h) > 0);
    deepest.set(i, h);
    felt.set(i, h);
    if (!any(rough)) continue;
    const Pool pool = pool_holding(BandsAt<table::cell>(subgrid, i, j), h);
    deepest.set(i, select(rough, pool.d, h));
    felt.set(i, select(rough, h / max(pool.a, tiny), h));
  }
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
