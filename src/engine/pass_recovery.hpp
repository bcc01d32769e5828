// The first passes of a sweep: primitive variables, their bilinear recovery, and the weight of FVEG.
#if defined(SHOAL_ENGINE_PASS_RECOVERY) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_ENGINE_PASS_RECOVERY
#undef SHOAL_ENGINE_PASS_RECOVERY
#else
#define SHOAL_ENGINE_PASS_RECOVERY
#endif

#include "engine/rows.hpp"
#include "numerics/blend.hpp"
#include "numerics/friction.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// g n² in a vector of cells.
HWY_INLINE Real roughness(const Sweep& s, int i, int j) {
  const Real n = s.tile.manning.empty() ? Real(s.parameters.manning) : load(s.tile.manning[j] + i);
  return s.parameters.gravity * n * n;
}

inline void load_cells(const Sweep& s, int j, Span span) {
  CellRow& out = s.rows.cells[j];
  const double* depth = s.tile.depth[j];
  const Scalar* qx = s.tile.discharge_x.row<Scalar>(j);
  const Scalar* qy = s.tile.discharge_y.row<Scalar>(j);
  const double* bed = s.tile.bed[j];
  const Real dry_depth = s.parameters.numerics.dry_depth;
  const int next = std::min(j + 1, s.tile.height() - 1);
  const std::ptrdiff_t ahead = s.tile.depth[next] - depth;
  for (int i = first(span); i < span.end; i += lanes) {
    // Rows are too short for the processor to notice the pattern in time.
    for (const double* plane : {depth, bed}) hwy::Prefetch(plane + ahead + i);
    for (const Scalar* plane : {qx, qy}) hwy::Prefetch(plane + ahead + i);
    const Real h = load(depth + i);
    const Level H = load_level(bed + i, depth + i);
    const Mask wet = h > dry_depth;
    const Real per_h = only(wet, 1 / max(h, tiny));
    const Water w = {only(wet, h), H, load(qx + i) * per_h, load(qy + i) * per_h};
    out.set(i, w);
    out.b.set(i, select(wet, load_level(bed + i), H));
  }
  // The air weighs on the water as a higher bed would, so a sea that has made way for it stays at rest.
  for (int i = first(span); i < span.end && !s.tile.air_head.empty(); i += lanes) {
    const Real head = load(s.tile.air_head[j] + i);
    out.H.set(i, out.H(i) + head);
    out.b.set(i, out.b(i) + head);
  }
  if (!s.parameters.friction) return;
  for (int i = first(span); i < span.end; i += lanes) {
    const Water w = out(i);
    const Real k = only(w.h > 0, friction_coefficient(roughness(s, i, j), max(w.h, tiny)));
    out.k.set(i, k);
    out.drag.set(i, k * w.h * sqrt(w.u * w.u + w.v * w.v));
  }
}

template <class Values>
HWY_INLINE auto vertex_mean(const Values& south, const Values& north, int i) {
  return mean(south(i - 1), south(i), north(i - 1), north(i));
}

inline void average_to_vertices(const Sweep& s, int j, Span span) {
  const CellRow& south = s.rows.cells[j - 1];
  const CellRow& north = s.rows.cells[j];
  MeanRow& out = s.rows.means[j];
  for (int i = first(span); i < span.end; i += lanes) {
    out.H.set(i, vertex_mean(south.H, north.H, i));
    out.u.set(i, vertex_mean(south.u, north.u, i));
    out.v.set(i, vertex_mean(south.v, north.v, i));
    out.b.set(i, vertex_mean(south.b, north.b, i));
  }
}

template <class Values>
HWY_INLINE Bilinear recover(const Values& cells, const Values& south, const Values& north, int i) {
  return recover(cells(i), south(i), south(i + 1), north(i), north(i + 1));
}

inline void recover_cells(const Sweep& s, int j, Span span) {
  const CellRow& cells = s.rows.cells[j];
  const MeanRow& south = s.rows.means[j];
  const MeanRow& north = s.rows.means[j + 1];
  Fields<BilinearRow>& out = s.rows.recovery[j];
  for (int i = first(span); i < span.end; i += lanes) {
    out.H.set(i, recover(cells.H, south.H, north.H, i));
    out.u.set(i, recover(cells.u, south.u, north.u, i));
    out.v.set(i, recover(cells.v, south.v, north.v, i));
  }
  if (ignores_bed(s)) return;
  for (int i = first(span); i < span.end; i += lanes) out.b.set(i, recover(cells.b, south.b, north.b, i));
}

inline void weigh_cells(const Sweep& s, int j, Span span) {
  const Row& south = s.rows.cells[j - 1].h;
  const CellRow& cells = s.rows.cells[j];
  const Row& h = cells.h;
  const Row& north = s.rows.cells[j + 1].h;
  const Fields<BilinearRow>& w = s.rows.recovery[j];
  WeightRow& out = s.rows.weights[j];
  const Real g = s.parameters.gravity;
  Real lowest = 1;
  for (int i = first(span); i < span.end; i += lanes) {
    const auto low = [&](int column) HWY_ATTR { return min(south(column), h(column), north(column)); };
    const auto high = [&](int column) HWY_ATTR { return max(south(column), h(column), north(column)); };
    const Real least = min(low(i - 1), low(i), low(i + 1));
    const Real most = max(high(i - 1), high(i), high(i + 1));
    const Real weight = fveg_weight(g, cells(i), {0, w.H.delta(i), w.u.delta(i), w.v.delta(i)}, least, most);
    out.set(i, weight);
    lowest = min(lowest, select(inside(span, i), weight, 1));
  }
  out.rough = any(lowest < 1);
}

/// The weight of each edge: the least among the six cells that touch it.
template <Axis axis>
void weigh_edges(const Sweep& s, int j, Span span) {
  Row& out = s.rows.edges<axis>().fluxes[j].weight;
  const WeightRow& south = s.rows.weights[j - 1];
  const WeightRow& here = s.rows.weights[j];
  const WeightRow& north = s.rows.weights[j + axis.di];
  const bool muscl = s.parameters.numerics.scheme == Scheme::muscl;
  const bool rough = south.rough || here.rough || north.rough;
  s.rows.edges<axis>().fluxes[j].blended = muscl || rough;
  if (muscl || !rough) {
    const Real weight = muscl ? 0 : 1;
    for (int i = first(span); i < span.end; i += lanes) out.set(i, weight);
    return;
  }
  for (int i = first(span); i < span.end; i += lanes) {
    const Real weight = min(min(south(i - 1), here(i - 1), north(i - 1)), min(south(i), here(i), north(i)));
    out.set(i, axis.di == 1 ? weight : min(weight, south(i + 1), here(i + 1)));
  }
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
