// The continuous bilinear recovery and its correction (paper, section 4.5).
//
// A vertex takes the mean of its four cells, and a cell the bilinear function through its four vertices.
// That function does not keep the cell's mean; the constant `delta` = W − W̃ restores it.
#if defined(SHOAL_NUMERICS_RECOVERY) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_NUMERICS_RECOVERY
#undef SHOAL_NUMERICS_RECOVERY
#else
#define SHOAL_NUMERICS_RECOVERY
#endif

#include "numerics/level.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// One field in one cell: its derivatives at the centre, per cell width and height, and its correction.
struct Bilinear {
  Real x, y, xy, delta;
};

template <class Value>
HWY_INLINE Bilinear recover(const Value& cell, const Value& sw, const Value& se, const Value& nw,
                            const Value& ne) {
  const Real rising = ne - sw;
  const Real falling = se - nw;
  return {mean(rising, falling), 0.5 * (rising - falling), (sw - se) + (ne - nw),
          cell - mean(sw, se, nw, ne)};
}

HWY_INLINE Bilinear transposed(const Bilinear& f) { return {f.y, f.x, f.xy, f.delta}; }

/// The fields that the operators read and predict: level, velocity and bed.
template <class T, class Elevation = T>
struct Fields {
  Elevation H;
  T u, v;
  Elevation b;
};

/// One field in the four cells around a vertex.
struct VertexStencil {
  Bilinear sw, se, nw, ne;
};

/// One field around the midpoint of an edge, in a frame whose x axis is normal to the edge.
struct EdgeStencil {
  Bilinear left, right;
};

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
