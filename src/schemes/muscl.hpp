// The scheme `muscl`: MUSCL-Hancock on every edge.
#if defined(SHOAL_SCHEMES_MUSCL) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_SCHEMES_MUSCL
#undef SHOAL_SCHEMES_MUSCL
#else
#define SHOAL_SCHEMES_MUSCL
#endif

#include "passes/banks.hpp"
#include "passes/muscl.hpp"
#include "schemes/sweep.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

struct Muscl : FiniteVolumes {
  using FiniteVolumes::FiniteVolumes;
  static constexpr double default_cfl = 0.7;
  static constexpr double stable_cfl = 1;

  void prepare(int j, const Reach& reach) {
    if (const Span span = reach.recovered(j); !span.empty())
      hancock_cells(s, j, span, rows.cells, nullptr, rows.hancock[j]);
  }

  template <Axis axis>
  void find_fluxes(int j, Span span) {
    FluxRow& out = rows.fluxes[axis.dj][j];
    start_without_fveg(span, out);
    muscl_fluxes<axis>(s, j, span, rows.cells, rows.hancock, out);
  }

  void update(int j, Span span) {
    push_along_banks(s, j, span, rows.cells, rows.hancock[j], rows.fluxes, tile.water);
    FiniteVolumes::update(j, span);
  }
};

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
