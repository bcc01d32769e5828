// The scheme `hybrid`: FVEG where the flow is resolved, blended edge by edge into MUSCL.
#if defined(SHOAL_SCHEMES_HYBRID) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_SCHEMES_HYBRID
#undef SHOAL_SCHEMES_HYBRID
#else
#define SHOAL_SCHEMES_HYBRID
#endif

#include "passes/banks.hpp"
#include "passes/fveg.hpp"
#include "passes/muscl.hpp"
#include "passes/recovery.hpp"
#include "schemes/sweep.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

struct Hybrid : FiniteVolumes {
  using FiniteVolumes::FiniteVolumes;
  static constexpr double default_cfl = 0.7;
  static constexpr double stable_cfl = 0.7;

  void prepare(int j, const Reach& reach) {
    average(j + 2, reach.recovered);
    weigh(j + 1, reach.recovered);
    predict_vertices(j + 1, reach.fluxed);
    if (const Span span = reach.recovered(j); !span.empty())
      hancock_cells(s, j, span, rows.cells, &rows.weights, rows.hancock[j]);
  }

  template <Axis axis>
  void find_fluxes(int j, Span span) {
    FluxRow& out = rows.fluxes[axis.dj][j];
    fveg_fluxes<axis>(j, span, out);
    if (out.blended) muscl_fluxes<axis>(s, j, span, rows.cells, rows.hancock, out);
  }

  void update(int j, Span span) {
    push_along_banks(s, j, span, rows.cells, rows.hancock[j], rows.fluxes, tile.water);
    FiniteVolumes::update(j, span, {.lifts = true});
  }

  /// To the vertices below row j.
  void average(int j, const Spans& recovered) {
    if (const Span span = recovered.below(j).widened(0, 1); !span.empty())
      average_to_vertices(j, span, rows.cells, rows.recovery);
  }

  /// The recovery in row j, and the weights that follow from it.
  void weigh(int j, const Spans& recovered) {
    if (const Span span = recovered(j); !span.empty()) {
      recover_cells(j, span, rows.cells[j], level_bed, rows.recovery);
      weigh_cells(s, j, span, rows.cells, rows.recovery, rows.weights[j], level_bed);
    }
  }

  void predict_vertices(int j, const Spans& fluxed) {
    const Span span = fluxed.below(j).widened(0, 1);
    rows.weights[j].rough = false;
    if (span.empty()) return;
    weigh_vertices(s, j, span, rows.cells, rows.recovery, rows.weights);
    predict(s, j, span, VertexLine(j, rows.cells, rows.recovery, &rows.weights), level_bed, rows.cones,
            rows.points.vertices[j]);
  }

  template <Axis axis>
  void fveg_fluxes(int j, Span span, FluxRow& out) {
    weigh_edges<axis>(j, span, rows.weights, out);
    predict(s, j, span, MidpointLine<axis>(j, rows.cells, rows.recovery, out), level_bed, rows.cones,
            rows.points.midpoints[axis.dj][j]);
    start_fluxes<axis>(s, j, span, rows.cells, rows.points, out);
  }

  const bool level_bed = tile.ground.level && s.parameters.shortcuts && s.parameters.numerics.order == 2;
};

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
