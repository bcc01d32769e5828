// The paper's shoreline (sections 4.3 and 4.5), for the scheme `fveg` alone. These passes redo the points
// that touch a dry cell, after the ordinary passes have been over them.
#if defined(SHOAL_ENGINE_PASS_SHORE) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_ENGINE_PASS_SHORE
#undef SHOAL_ENGINE_PASS_SHORE
#else
#define SHOAL_ENGINE_PASS_SHORE
#endif

#include "engine/stencil.hpp"
#include "numerics/simpson.hpp"

HWY_BEFORE_NAMESPACE();
namespace shoal::HWY_NAMESPACE {

/// The dry cells around a point, and the level that the point sees in each.
struct Shore {
  std::array<Mask, 4> dry;
  std::array<Real, 4> level;
  Mask touched;
};

/// A dry cell that stands above the water is cut down to it, so that a lake at rest stays at rest.
HWY_INLINE Shore shore(const std::array<Cells, 4>& cells) {
  Shore result;
  Real highest = -wall_bed;
  for (int k = 0; k < 4; ++k) {
    result.dry[k] = cells[k](&CellRow::h) <= 0;
    highest = max(highest, select(result.dry[k], -wall_bed, cells[k](&CellRow::H)));
  }
  const Mask all_dry = result.dry[0] & result.dry[1] & result.dry[2] & result.dry[3];
  // With no water to cut down to, a wall takes the lowest ground. That keeps its height out of the slopes.
  const Real lowest =
      min(min(cells[0](&CellRow::H), cells[1](&CellRow::H)), cells[2](&CellRow::H), cells[3](&CellRow::H));
  for (int k = 0; k < 4; ++k) {
    const Real H = cells[k](&CellRow::H);
    result.level[k] = select(all_dry, select(H >= wall_bed, lowest, H), min(H, highest));
  }
  result.touched = result.dry[0] | result.dry[1] | result.dry[2] | result.dry[3];
  return result;
}

inline void average_at_shore(const Sweep& s, int j, Span span) {
  const VertexLine line(s.rows, j);
  Fields<Row>& out = s.rows.means[j];
  for (int i = first(span); i < span.end; i += lanes) {
    const auto cells = line.cells(i);
    const Shore near = shore(cells);
    if (!any(near.touched)) continue;
    std::array<Real, 4> b;
    for (int k = 0; k < 4; ++k) b[k] = select(near.dry[k], near.level[k], cells[k](&CellRow::b));
    out.H.set(i, mean(near.level[0], near.level[1], near.level[2], near.level[3]));
    out.b.set(i, mean(b[0], b[1], b[2], b[3]));
  }
}

/// The paper takes the bed at a point from the recovery alone.
inline void drop_bed_correction(const Sweep& s, int j, Span span) {
  Row& delta = s.rows.recovery[j].b.delta;
  for (int i = first(span); i < span.end; i += lanes) delta.set(i, 0);
}

/// A dry cell has no slopes. Its correction makes up the difference between its value and the point's.
HWY_INLINE Quadrants without_dry_slopes(Quadrants f, const Shore& near, const std::array<Real, 4>& value) {
  int k = 0;
  for (Piece* p : {&f.sw, &f.se, &f.nw, &f.ne}) {
    *p = select(near.dry[k], Piece{p->f, 0, 0, 0, value[k] - p->f}, *p);
    ++k;
  }
  return f;
}

template <class Line>
void predict_at_shore(const Sweep& s, const Line& line, Span span) {
  const Cones<Line> cones(s);
  const std::array<Real, 4> still = {0, 0, 0, 0};
  for (int i = first(span); i < span.end; i += lanes) {
    const Shore near = shore(line.cells(i));
    if (!any(near.touched)) continue;
    const Mask all_dry = near.dry[0] & near.dry[1] & near.dry[2] & near.dry[3];
    Water water = {0, mean(near.level[0], near.level[1], near.level[2], near.level[3]), 0, 0};
    if (any(near.touched & !all_dry)) {
      Cone cone = cones(i);
      // A midpoint has no second seam, so any arc will do for it.
      if constexpr (!Line::is_vertex) cone.y = chord(cone.y.alpha);
      const auto w = line.stencil(i);
      const Quadrants b = quadrants(w.b);
      const Prediction p =
          evolve_broken(cone, {without_dry_slopes(quadrants(w.H), near, near.level),
                               without_dry_slopes(quadrants(w.u), near, still),
                               without_dry_slopes(quadrants(w.v), near, still),
                               without_dry_slopes(b, near, {b.sw.f, b.sw.f, b.sw.f, b.sw.f})});
      water = select(all_dry, water, predicted_water(p));
    }
    line.out.set(i, select(near.touched, water, line.out(i)));
  }
}

/// The paper has no walls inside the grid. The points see one as a high dry bank, and here it is sealed.
template <Axis axis>
void seal_walls(const Sweep& s, int j, Span span) {
  const Row& left = s.rows.cells[j - axis.dj].b;
  const Row& right = s.rows.cells[j].b;
  FluxRow& out = s.rows.edges<axis>().fluxes[j];
  for (int i = first(span); i < span.end; i += lanes) {
    const Mask wall = max(left(i - axis.di), right(i)) >= wall_bed;
    if (!any(wall)) continue;
    for (Row* row : {&out.mass, &out.normal, &out.tangential}) row->set(i, unless(wall, (*row)(i)));
  }
}

}  // namespace shoal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
