// The first pass of a sweep: from the tile's planes to the primitive variables.
#if defined(SHOAL_PASSES_LOAD) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_PASSES_LOAD
#undef SHOAL_PASSES_LOAD
#else
#define SHOAL_PASSES_LOAD
#endif

#include "numerics/friction.hpp"
#include "passes/step.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// g n² in a vector of cells.
HWY_INLINE Real roughness(const Step& s, const part::Ground& ground, int i, int j) {
  const Real n = ground.manning.empty() ? Real(s.parameters.manning) : load(ground.manning[j] + i);
  return s.parameters.gravity * n * n;
}

inline void load_cells(const Step& s, int j, Span span, const part::Water& water, const part::Ground& ground,
                       const part::Sources& sources, CellRow& out) {
  const double* depth = water.depth[j];
  const Scalar* qx = water.discharge_x.row<Scalar>(j);
  const Scalar* qy = water.discharge_y.row<Scalar>(j);
  const double* bed = ground.bed[j];
  const Real dry_depth = s.parameters.numerics.dry_depth;
  const int next = std::min(j + 1, s.height - 1);
  const std::ptrdiff_t ahead = water.depth[next] - depth;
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
  for (int i = first(span); i < span.end && !sources.air_head.empty(); i += lanes) {
    const Real head = load(sources.air_head[j] + i);
    out.H.set(i, out.H(i) + head);
    out.b.set(i, out.b(i) + head);
  }
  if (!s.parameters.friction) return;
  for (int i = first(span); i < span.end; i += lanes) {
    const Water w = out(i);
    const Real k = only(w.h > 0, friction_coefficient(roughness(s, ground, i, j), max(w.h, tiny)));
    out.k.set(i, k);
    out.drag.set(i, k * w.h * sqrt(w.u * w.u + w.v * w.v));
  }
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
