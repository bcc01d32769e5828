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

#include "numerics/real.hpp"

HWY_BEFORE_NAMESPACE();
namespace shoal::HWY_NAMESPACE {

/// One field in one cell: its derivatives at the centre, per cell width and height, and its correction.
struct Bilinear {
  Real x, y, xy, delta;
};

HWY_INLINE Bilinear recover(Real cell, Real sw, Real se, Real nw, Real ne) {
  const Real rising = ne - sw;
  const Real falling = se - nw;
  return {mean(rising, falling), 0.5 * (rising - falling), (sw + ne) - (se + nw),
          cell - mean(sw, se, nw, ne)};
}

HWY_INLINE Bilinear transposed(const Bilinear& f) { return {f.y, f.x, f.xy, f.delta}; }

/// The fields that the operators read and predict: level, velocity and bed.
template <class T>
struct Fields {
  T H, u, v, b;
};

/// One field around a vertex: the recovery's value there, and the four cells.
struct VertexStencil {
  Real value;
  Bilinear sw, se, nw, ne;
};

/// One field around the midpoint of an edge, in a frame whose x axis is normal to the edge.
struct EdgeStencil {
  Real value;
  Bilinear left, right;
};

}  // namespace shoal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
