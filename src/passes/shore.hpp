// The paper's shoreline (sections 4.3 and 4.5), for the scheme `fveg` alone. These passes redo the points
// that touch a dry cell, after the ordinary passes have been over them.
#if defined(SHOAL_PASSES_SHORE) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_PASSES_SHORE
#undef SHOAL_PASSES_SHORE
#else
#define SHOAL_PASSES_SHORE
#endif

#include "numerics/simpson.hpp"
#include "passes/stencil.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// The dry cells around a point, and the level that the point sees in each.
struct Shore {
  std::array<Mask, 4> dry;
  std::array<Level, 4> level;
  Mask touched, all_dry;
};

/// A dry cell that stands above the water is cut down to it, so that a lake at rest stays at rest.
HWY_INLINE Shore shore(const std::array<Cells, 4>& cells) {
  Shore result;
  Level lowest = cells[0].level();
  for (int k = 0; k < 4; ++k) {
    result.dry[k] = cells[k](&CellRow::h) <= 0;
    lowest = min(lowest, cells[k].level());
  }
  result.touched = result.dry[0] | result.dry[1] | result.dry[2] | result.dry[3];
  result.all_dry = result.dry[0] & result.dry[1] & result.dry[2] & result.dry[3];
  // With no water to cut down to, a wall takes the lowest ground. That keeps its height out of the slopes.
  Level highest = lowest;
  for (int k = 0; k < 4; ++k) highest = select(result.dry[k], highest, max(highest, cells[k].level()));
  for (int k = 0; k < 4; ++k) {
    const Level H = cells[k].level();
    result.level[k] = select(result.all_dry & !is_wall(H), H, min(H, highest));
  }
  return result;
}

inline void average_at_shore(int j, Span span, const CellRing& rows, Recovery& recovery) {
  const VertexLine line(j, rows, recovery);
  MeanRow& out = recovery.means[j];
  for (int i = first(span); i < span.end; i += lanes) {
    const auto cells = line.cells(i);
    const Shore near = shore(cells);
    if (!any(near.touched)) continue;
    std::array<Level, 4> b;
    for (int k = 0; k < 4; ++k) b[k] = select(near.dry[k], near.level[k], cells[k].row.b(cells[k].i));
    out.H.set(i, mean(near.level[0], near.level[1], near.level[2], near.level[3]));
    out.b.set(i, mean(b[0], b[1], b[2], b[3]));
  }
}

/// The paper takes the bed at a point from the recovery alone.
inline void drop_bed_correction(int j, Span span, Recovery& recovery) {
  Row& delta = recovery.cells[j].b.delta;
  for (int i = first(span); i < span.end; i += lanes) delta.set(i, 0);
}

/// A dry cell has no slopes. Its correction makes up the difference between its value and the point's.
HWY_INLINE Quadrants without_dry_slopes(Quadrants f, const Shore& near,
                                        const std::array<Real, 4>& difference) {
  int k = 0;
  for (Piece* p : {&f.sw, &f.se, &f.nw, &f.ne}) {
    *p = select(near.dry[k], Piece{0, 0, 0, difference[k]}, *p);
    ++k;
  }
  return f;
}

template <class Line>
void predict_at_shore(const Step& s, int j, Span span, const Line& line, const ConeRow& cone_row,
                      WaterRow& out) {
  const Cones<Line> cones(s, j, cone_row);
  for (int i = first(span); i < span.end; i += lanes) {
    const Shore near = shore(line.cells(i));
    if (!any(near.touched)) continue;
    Water water = {0, mean(near.level[0], near.level[1], near.level[2], near.level[3]), 0, 0};
    if (any(near.touched & !near.all_dry)) {
      Cone cone = cones(i);
      // A midpoint has no second seam, so any arc will do for it.
      if constexpr (!Line::is_vertex) cone.y = chord(cone.y.alpha);
      const auto w = stencils(line, i, s.parameters.numerics.order);
      const Prediction at = line.value(i);
      const auto& H = near.level;
      const Increment change = evolve_broken(
          cone,
          {without_dry_slopes(quadrants(w.H), near, {H[0] - at.H, H[1] - at.H, H[2] - at.H, H[3] - at.H}),
           without_dry_slopes(quadrants(w.u), near, {-at.u, -at.u, -at.u, -at.u}),
           without_dry_slopes(quadrants(w.v), near, {-at.v, -at.v, -at.v, -at.v}),
           without_dry_slopes(quadrants(w.b), near, {0, 0, 0, 0})});
      water = select(near.all_dry, water, predicted_water(raised(at, change)));
    }
    out.set(i, select(near.touched, water, out(i)));
  }
}

/// The paper has no walls inside the grid. The points see one as a high dry bank, and here it is sealed.
template <Axis axis>
void seal_walls(int j, Span span, const CellRing& cells, FluxRow& out) {
  const LevelRow& left = cells[j - axis.dj].b;
  const LevelRow& right = cells[j].b;
  for (int i = first(span); i < span.end; i += lanes) {
    const Mask wall = is_wall(left(i - axis.di)) | is_wall(right(i));
    if (!any(wall)) continue;
    for (Row* row : {&out.mass, &out.normal, &out.tangential}) row->set(i, unless(wall, (*row)(i)));
  }
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
