// The fluxes beside rough cells, and what those cells need after the update.
#if defined(SHOAL_PASSES_SUBGRID_FLUXES) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_PASSES_SUBGRID_FLUXES
#undef SHOAL_PASSES_SUBGRID_FLUXES
#else
#define SHOAL_PASSES_SUBGRID_FLUXES
#endif

#include "passes/sources.hpp"
#include "passes/subgrid_rows.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// The share of each edge's flux that follows the tables. Says whether any does.
template <Axis axis>
bool share_edges(int j, Span span, const CellRing& cells, const PoolRing& pools, Row& share) {
  bool shared = false;
  for (int i = first(span); i < span.end; i += lanes) {
    share.set(i, max(pools[j - axis.dj].rough(i - axis.di), pools[j].rough(i)));
    shared = shared || any((share(i) > 0) & (max(cells[j - axis.dj].h(i - axis.di), cells[j].h(i)) > 0));
  }
  return shared;
}

template <Axis axis>
HWY_INLINE Flank flank_of(const CellRow& cells, const PoolRow& pools, const FaceRow& faces, int side, int i) {
  const Water water = turned<axis>(cells(i));
  const Mask wet = water.h > 0;
  const Face f = faces(i);
  return {reservoir_at(water, pools, side, i),
          {only(wet, f.A), only(wet, f.W), only(wet, f.y), only(wet, f.R), only(wet, f.rise), only(wet, f.u),
           only(wet, f.v), only(wet, f.push)}};
}

/// What a wall does to the water against it, whose velocity towards it is u.
HWY_INLINE Real wall_thrust(Real g, const Face& f, Real u) {
  return f.push + f.A * u * (sqrt(g * f.A / max(f.W, tiny)) + max(u, 0));
}

/// Adds their share to each flux.
template <Axis axis>
HWY_NOINLINE void subgrid_fluxes(const Step& s, int j, Span span, const part::Subgrid& subgrid,
                                 const CellRing& cells, const PoolRing& pools, const FaceRows& faces,
                                 const Row& share, FluxRow& out, VeerRow& veer) {
  const CellRow& left = cells[j - axis.dj];
  const CellRow& right = cells[j];
  const FaceRow& left_faces = axis.di == 1 ? faces.others[static_cast<int>(Edge::east)] : faces.north[j - 1];
  const FaceRow& right_faces = faces.others[2 * axis.dj];
  const Real g = s.parameters.gravity;
  for (int i = first(span); i < span.end; i += lanes) {
    const Real w = share(i);
    const Mask used = (w > 0) & (max(left.h(i - axis.di), right.h(i)) > 0);
    if (!any(used)) {
      veer.left.set(i, 0);
      veer.right.set(i, 0);
      continue;
    }
    const Flank l = flank_of<axis>(left, pools[j - axis.dj], left_faces, 2 * axis.dj + 1, i - axis.di);
    const Flank r = flank_of<axis>(right, pools[j], right_faces, 2 * axis.dj, i);
    auto [f, veer_left, veer_right] = passage_flux(g, l, r, number_at(subgrid, table::skew + axis.dj, i, j));
    veer.left.set(i, only(used, w * veer_left));
    veer.right.set(i, only(used, w * veer_right));
    veer.any = veer.any || any(used & (abs(veer_left) + abs(veer_right) > 0));
    const Mask wall = is_wall(l.cell.water.H) | is_wall(r.cell.water.H);
    if (any(wall & used)) {
      f = {unless(wall, f.mass), unless(wall, f.normal), unless(wall, f.tangential),
           select(wall, wall_thrust(g, l.face, l.face.u), f.left),
           select(wall, wall_thrust(g, r.face, -r.face.u), f.right)};
    }
    const Flux sum = out(i);
    out.set(i, {sum.mass + only(used, w * f.mass), sum.normal + only(used, w * f.normal),
                sum.tangential + only(used, w * f.tangential), sum.left + only(used, w * f.left),
                sum.right + only(used, w * f.right)});
  }
}

/// Adds the pushes along the edges to the discharge of row j, just before its update.
inline void veer_cells(const Step& s, int j, Span span, const Veers& veers, part::Water& water) {
  const VeerRow& x = veers[0][j];
  const VeerRow& south = veers[1][j];
  const VeerRow& north = veers[1][j + 1];
  if (!x.any && !south.any && !north.any) return;
  const Real lx = s.parameters.dt / s.metric[j].centre.dx;
  const Real ly = s.parameters.dt / s.parameters.dy;
  Scalar* qx = water.discharge_x.row<Scalar>(j);
  Scalar* qy = water.discharge_y.row<Scalar>(j);
  for (int i = first(span); i < span.end; i += lanes) {
    const Real along_x = (north.any ? north.left(i) : Real(0)) - (south.any ? south.right(i) : Real(0));
    store(qx + i, load(qx + i) - only(inside(span, i), ly * along_x));
    if (x.any) store(qy + i, load(qy + i) - only(inside(span, i), lx * (x.left(i + 1) - x.right(i))));
  }
}

/// A little water behind a large edge takes the pressure of all that lies beyond it. So no rough cell gets
/// faster than a neighbour's water would by breaking into it, and then by its own fall.
inline void bound_speeds(const Step& s, int j, Span span, const CellRing& cells, const PoolRow& pools,
                         part::Water& water) {
  const Real g = s.parameters.gravity;
  const Real per_fall = g * (s.parameters.dt / std::min(s.metric[j].centre.dx, s.parameters.dy));
  Scalar* qx = water.discharge_x.row<Scalar>(j);
  Scalar* qy = water.discharge_y.row<Scalar>(j);
  for (int i = first(span); i < span.end; i += lanes) {
    const Real h = load(water.depth[j] + i);
    const Real q2 = square(load(qx + i)) + square(load(qy + i));
    const Mask fast =
        inside(span, i) & (pools.rough(i) > 0) & (cells[j].h(i) > 0) & (q2 > 4 * g * pools.d(i) * (h * h));
    if (!any(fast)) continue;
    const Water own = cells[j](i);
    Real most = 4 * g * pools.d(i);
    Real fall = 0;
    for_ways([&]<Edge edge>(Towards<edge> way) HWY_ATTR {
      const Water other = cells[j + way.dj](i + way.di);
      const Real rise = other.H - own.H;
      most = max(most, only(other.h > 0, (other.u * other.u + other.v * other.v) + 4 * g * max(rise, 0)));
      fall = max(fall, only(pools.A[way.side](i) > 0, -rise));
    });
    const Real speed = sqrt(own.u * own.u + own.v * own.v);
    const Real fallen = min(speed + 1.5 * per_fall * fall, sqrt(most + 4 * g * fall));
    most = h * max(sqrt(most), speed, fallen);
    const Real factor = select(fast & (q2 > most * most), most / sqrt(q2), 1);
    store(qx + i, factor * load(qx + i));
    store(qy + i, factor * load(qy + i));
  }
}

/// Holds back the cells that cannot bear a whole step's acceleration, and stops water that has nowhere to go.
inline void temper_cells(int j, Span span, const CellRow& old, const PoolRow& pools, double dry_depth,
                         part::Water& water) {
  for (int i = first(span); i < span.end; i += lanes) {
    const Real h = load(water.depth[j] + i);
    for (const int axis : {0, 1}) {
      const Real response = pools.response[axis](i);
      const Real freedom = pools.freedom(i);
      const Mask held = inside(span, i) & (h > dry_depth) & (min(response, freedom) < 1);
      if (!any(held)) continue;
      Scalar* q = (axis == 0 ? water.discharge_x : water.discharge_y).row<Scalar>(j) + i;
      const Real before = h * (axis == 0 ? old.u(i) : old.v(i));
      store(q, select(held, freedom * (before + response * (load(q) - before)), load(q)));
    }
  }
}

/// A cell that has more inertia along one axis would gain energy by turning as others do. This takes back the
/// two half turns that follow, and turns it in the measure that keeps its energy.
inline void turn_tempered_cells(const Step& s, int j, Span span, const PoolRow& pools, part::Water& water) {
  const Real turn = 0.5 * s.parameters.dt * s.metric[j].coriolis;
  Scalar* qx = water.discharge_x.row<Scalar>(j);
  Scalar* qy = water.discharge_y.row<Scalar>(j);
  for (int i = first(span); i < span.end; i += lanes) {
    const Mask held = inside(span, i) & (min(pools.response[0](i), pools.response[1](i)) < 1);
    if (!any(held)) continue;
    const Vector scale = {sqrt(max(pools.response[0](i), 1e-12)), sqrt(max(pools.response[1](i), 1e-12))};
    const Real slower = turn * scale.x * scale.y;
    Vector q = rotated(rotated({load(qx + i) / scale.x, load(qy + i) / scale.y}, slower), slower);
    q = rotated(rotated({q.x * scale.x, q.y * scale.y}, -turn), -turn);
    store(qx + i, select(held, q.x, load(qx + i)));
    store(qy + i, select(held, q.y, load(qy + i)));
  }
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
