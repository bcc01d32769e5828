// The forces of steps and banks that no flux can carry, because they act along an edge on one side of it.
#if defined(SHOAL_PASSES_BANKS) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_PASSES_BANKS
#undef SHOAL_PASSES_BANKS
#else
#define SHOAL_PASSES_BANKS
#endif

#include "numerics/banks.hpp"
#include "passes/step.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

HWY_INLINE Account account_of(const Step& s, int i, int j, const CellRing& cells, const Fluxes& fluxes) {
  const Real g = s.parameters.gravity;
  const auto [lx, ly] = flux_factors(s, j);
  const Real push_y = s.parameters.dt / s.parameters.dy;
  const Flux west = fluxes[0][j](i);
  const Flux east = fluxes[0][j](i + 1);
  const Flux south = fluxes[1][j](i);
  const Flux north = fluxes[1][j + 1](i);
  const Water c = cells[j](i);
  const Real lost_x =
      energy_lost(g, west, lx, lx, cells[j](i - 1), c) + energy_lost(g, east, lx, lx, c, cells[j](i + 1));
  const Real lost_y = energy_lost(g, south, ly, push_y, transposed(cells[j - 1](i)), transposed(c)) +
                      energy_lost(g, north, ly, push_y, transposed(c), transposed(cells[j + 1](i)));
  const Real rise = lx * (west.mass - east.mass) + ly * (south.mass - north.mass);
  const Real more_x = lx * ((west.normal - east.normal) + (west.right - east.left)) +
                      ly * (south.tangential - north.tangential);
  const Real more_y = (ly * (south.normal - north.normal) + push_y * (south.right - north.left)) +
                      lx * (west.tangential - east.tangential);
  // On a sphere the fluxes across y are counted per cell of the equator.
  const Real per_width = s.parameters.dx / s.metric[j].centre.dx;
  return {lost_x + lost_y,
          rise,
          more_x - c.u * rise,
          more_y - c.v * rise,
          mean(west.mass, east.mass),
          per_width * mean(south.mass, north.mass)};
}

/// Adds them to the discharge of row j, just before its update. `spared`, unless null, marks cells that are
/// left alone.
HWY_NOINLINE inline void push_along_banks(const Step& s, int j, Span span, const CellRing& cells,
                                          const HancockRow& hancock, const Fluxes& fluxes, part::Water& water,
                                          const Row* spared = nullptr) {
  const FluxRow& x = fluxes[0][j];
  const FluxRow& south = fluxes[1][j];
  const FluxRow& north = fluxes[1][j + 1];
  if (!x.blended && !south.blended && !north.blended) return;
  const CellRow& old = cells[j];
  const Parameters& p = s.parameters;
  const auto [lx, ly] = flux_factors(s, j);
  const Real reach = p.dt / std::min(s.metric[j].centre.dx, p.dy);
  Scalar* discharge_x = water.discharge_x.row<Scalar>(j);
  Scalar* discharge_y = water.discharge_y.row<Scalar>(j);
  for (int i = first(span); i < span.end; i += lanes) {
    const Real w = 1 - min(min(x.weight(i), x.weight(i + 1)), south.weight(i), north.weight(i));
    Mask used = inside(span, i) & (w > 0) & (old.h(i) > 0);
    if (spared != nullptr) used = used & ((*spared)(i) <= 0);
    if (!any(used)) continue;
    Real more_x =
        ly * (only(north.weight(i) < 1, north.veer_left(i)) - only(south.weight(i) < 1, south.veer_right(i)));
    Real more_y =
        lx * (only(x.weight(i + 1) < 1, x.veer_left(i + 1)) - only(x.weight(i) < 1, x.veer_right(i)));
    const Mask slipping = used & (hancock.bank.slip(i) > 0);
    if (p.friction && any(slipping)) {
      const Water c = old(i);
      const Real friction = p.dt * old.drag(i) / max(c.h, tiny);
      const Real share = repayment(p.gravity, c, account_of(s, i, j, cells, fluxes), w * hancock.bank.slip(i),
                                   friction, reach);
      more_x = select(slipping, more_x + share * c.h * c.u, more_x);
      more_y = select(slipping, more_y + share * c.h * c.v, more_y);
    }
    store(discharge_x + i, select(used, load(discharge_x + i) + more_x, load(discharge_x + i)));
    store(discharge_y + i, select(used, load(discharge_y + i) + more_y, load(discharge_y + i)));
  }
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
