// The weight of FVEG in each cell, and on each edge.
#if defined(SHOAL_PASSES_BLEND) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_PASSES_BLEND
#undef SHOAL_PASSES_BLEND
#else
#define SHOAL_PASSES_BLEND
#endif

#include "numerics/blend.hpp"
#include "passes/step.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

inline void weigh_cells(const Step& s, int j, Span span, const CellRing& cells, const Recovery& recovery,
                        WeightRow& out) {
  const Row& south = cells[j - 1].h;
  const CellRow& here = cells[j];
  const Row& h = here.h;
  const Row& north = cells[j + 1].h;
  const Fields<BilinearRow>& w = recovery.cells[j];
  const Real g = s.parameters.gravity;
  Real lowest = 1;
  for (int i = first(span); i < span.end; i += lanes) {
    const auto low = [&](int column) HWY_ATTR { return min(south(column), h(column), north(column)); };
    const auto high = [&](int column) HWY_ATTR { return max(south(column), h(column), north(column)); };
    const Real least = min(low(i - 1), low(i), low(i + 1));
    const Real most = max(high(i - 1), high(i), high(i + 1));
    const Real weight = fveg_weight(g, here(i), {0, w.H.delta(i), w.u.delta(i), w.v.delta(i)}, least, most);
    out.set(i, weight);
    lowest = min(lowest, select(inside(span, i), weight, 1));
  }
  out.rough = any(lowest < 1);
}

/// Gives every edge the same weight.
inline void weigh_edges_alike(Span span, double weight, FluxRow& out) {
  out.blended = weight < 1;
  for (int i = first(span); i < span.end; i += lanes) out.weight.set(i, weight);
}

/// The weight of each edge: the least among the six cells that touch it.
template <Axis axis>
void weigh_edges(int j, Span span, const WeightRing& weights, FluxRow& out) {
  const WeightRow& south = weights[j - 1];
  const WeightRow& here = weights[j];
  const WeightRow& north = weights[j + axis.di];
  out.blended = south.rough || here.rough || north.rough;
  if (!out.blended) return weigh_edges_alike(span, 1, out);
  for (int i = first(span); i < span.end; i += lanes) {
    const Real weight = min(min(south(i - 1), here(i - 1), north(i - 1)), min(south(i), here(i), north(i)));
    out.weight.set(i, axis.di == 1 ? weight : min(weight, south(i + 1), here(i + 1)));
  }
}

/// Which cells of a row have an edge that FVEG does not carry alone. Without weights, all have.
class Blending {
 public:
  Blending(int j, const WeightRing* weights) {
    if (weights != nullptr) rows_ = {&(*weights)[j - 1], &(*weights)[j], &(*weights)[j + 1]};
  }

  [[nodiscard]] HWY_INLINE bool anywhere() const {
    return rows_[0] == nullptr || rows_[0]->rough || rows_[1]->rough || rows_[2]->rough;
  }
  /// The six cells of each of a cell's edges lie in its 3 x 3 block.
  [[nodiscard]] HWY_INLINE bool near(int i) const {
    if (rows_[0] == nullptr) return true;
    const auto rough = [&](int k) HWY_ATTR {
      return ((*rows_[0])(k) < 1) | ((*rows_[1])(k) < 1) | ((*rows_[2])(k) < 1);
    };
    return any(rough(i - 1) | rough(i) | rough(i + 1));
  }

 private:
  std::array<const WeightRow*, 3> rows_{};
};

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
