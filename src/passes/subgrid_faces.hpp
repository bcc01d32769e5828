// MUSCL-Hancock on subgrid terrain: the water at each edge of a cell, half a step on.
//
// Uniform flow down a straight channel, of any section and at any angle, meets no jump at an edge. For that,
// the level's slope is taken over the distances between the waters, not the cells; a closed edge lends the
// slope of friction; and the velocity at an edge follows the edge's own conveyance.
#if defined(SHOAL_PASSES_SUBGRID_FACES) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_PASSES_SUBGRID_FACES
#undef SHOAL_PASSES_SUBGRID_FACES
#else
#define SHOAL_PASSES_SUBGRID_FACES
#endif

#include "numerics/muscl.hpp"
#include "passes/load.hpp"
#include "passes/subgrid_rows.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

/// A vector of cells of row j among their neighbours.
class Neighbourhood {
 public:
  Neighbourhood(const Step& s, int i, int j, const part::Subgrid& subgrid, const CellRing& cells,
                const PoolRing& pools)
      : c(cells[j](i)),
        rough(pools[j].rough(i)),
        per_h(1 / max(c.h, tiny)),
        s_(s),
        subgrid_(subgrid),
        cells_(cells),
        pools_(pools),
        own_(pools[j]),
        i_(i),
        j_(j) {
    for_ways([&]<Edge edge>(Towards<edge> way) HWY_ATTR {
      const Reservoir own = reservoir_at(c, own_, way.side, i);
      weir[way.side] = 0;
      const Mask narrow = (own.open > 0) & (own.open < 0.7 * c.h);
      if (!any(narrow)) return;
      const Reservoir other =
          reservoir_at(cells[j + way.dj](i + way.di), pools[j + way.dj], way.side ^ 1, i + way.di);
      weir[way.side] = only(narrow, sill_weight(own, other, max(own.open, other.open)));
    });
  }

  /// Of the level, to the neighbour. A wall is a mirror.
  template <Edge edge>
  [[nodiscard]] HWY_INLINE Real rise(Towards<edge> way) const {
    const Level other = cells_[j_ + way.dj].H(i_ + way.di);
    return unless(is_wall(other), other - c.H);
  }

  /// How far the cell's water runs down it as a sheet, where one level would put it all in a corner.
  [[nodiscard]] HWY_INLINE Real sheet() const {
    Real lowest = 0;
    for_ways([&]<Edge edge>(Towards<edge> way) HWY_ATTR { lowest = min(lowest, rise(way)); });
    if (!any((own_.d(i_) + lowest < 0) & (c.h > 0))) return 0;
    const Real per_d = 1 / max(own_.d(i_), tiny);
    Real most = 0;
    for_ways([&]<Edge edge>(Towards<edge> way) HWY_ATTR {
      const Real fall = min(-rise(way), 2 * number_at(subgrid_, table::sill + (way.side ^ 1), i_, j_));
      const Real undammed = clamp(2 * own_.y[way.side](i_) * per_d - 0.5, 0, 1);
      most = max(most, undammed * clamp((fall - own_.d(i_)) * per_d, 0, 1));
    });
    return only((rough > 0) & (c.h > 0), most);
  }

  /// 1 where the section hardly changes along an axis. Elsewhere steep slopes would feed noise.
  template <Edge low, Edge high>
  [[nodiscard]] HWY_INLINE Real evenness(Towards<low> back, Towards<high> ahead) const {
    const auto sizes = [&]<Edge edge>(Towards<edge> way) HWY_ATTR {
      return max(abs(own_.A[way.side](i_) - c.h), abs(cells_[j_ + way.dj].h(i_ + way.di) - c.h));
    };
    return clamp(2 - 5 * max(sizes(back), sizes(ahead)) * per_h, 0, 1);
  }

  /// The change of the level across a cell's width. `friction` is that which would balance friction.
  template <Edge low, Edge high>
  [[nodiscard]] HWY_INLINE Real level_slope(Towards<low> back, Towards<high> ahead, Real friction) const {
    constexpr int axis = back.axis.dj;
    const Real reach = own_.reach[axis](i_);
    const Real per_area = 3 / max(own_.A[back.side](i_), own_.A[ahead.side](i_), tiny);
    const auto gradient = [&]<Edge edge>(Towards<edge> way) HWY_ATTR {
      const Real seen = way.sign * rise(way) / (reach + pools_[j_ + way.dj].reach[axis](i_ + way.di));
      const Real trusted = (1 - weir[way.side]) * max(2 * pools_[j_ + way.dj].ease(i_ + way.di) - 1, 0);
      return friction + trusted * min(own_.A[way.side](i_) * per_area, 1) * (seen - friction);
    };
    const Real most = 0.5 * own_.d(i_) / reach;
    return clamp(limited(gradient(back), gradient(ahead), 1 + 0.5 * evenness(back, ahead)), -most, most);
  }

  /// The changes of u and v across a cell's width, but for those that the conveyance explains.
  template <Edge low, Edge high>
  [[nodiscard]] HWY_INLINE std::array<Real, 2> velocity_slopes(Towards<low> back, Towards<high> ahead) const {
    Real least = c.h;
    const auto seen = [&]<Edge edge>(Towards<edge> way) HWY_ATTR {
      const Water other = cells_[j_ + way.dj](i_ + way.di);
      const PoolRow& pool = pools_[j_ + way.dj];
      const Real shared = min(own_.A[way.side](i_), pool.A[way.side ^ 1](i_ + way.di));
      least = min(least, other.h, shared);
      if (!s_.parameters.friction) return std::array{other.u, other.v};
      const Real scale = 1 + rough * (min(own_.phi(i_) / max(pool.phi(i_ + way.di), tiny), 4) - 1);
      return std::array<Real, 2>{scale * other.u, scale * other.v};
    };
    const auto l = seen(back);
    const auto r = seen(ahead);
    const Real moving = min(2 * least * per_h, 1) * evenness(back, ahead);
    return {moving * limited(c.u - l[0], r[0] - c.u, 1.5), moving * limited(c.v - l[1], r[1] - c.v, 1.5)};
  }

  const Water c;
  const Real rough, per_h;
  std::array<Real, 4> weir;  ///< how far each edge is one that the water stands over

 private:
  const Step& s_;
  const part::Subgrid& subgrid_;
  const CellRing& cells_;
  const PoolRing& pools_;
  const PoolRow& own_;
  int i_, j_;
};

/// A sheet's friction, from how far its cell's pixels gather it.
HWY_INLINE void spread_sheet(const Step& s, int i, int j, const part::Ground& ground,
                             const part::Subgrid& subgrid, Real h, Real sheet, PoolRow& pools) {
  const Real gathered = number_at(subgrid, table::gathering, i, j) / sqrt(max(h, tiny));
  // At most into a line of pixels half as long as the cell.
  const Real deeper = clamp(gathered, 1, 2 * subgrid.pixels_across);
  const Real g_n2 = roughness(s, ground, i, j) * square(square(inverse_cube_root(deeper)));
  pools.g_n2.set(i, pools.g_n2(i) + sheet * max(g_n2 - pools.g_n2(i), 0));
}

/// Also decides which cells of the row are sheets, and amends their friction.
HWY_NOINLINE inline void find_faces(const Step& s, int j, Span span, const part::Ground& ground,
                                    const part::Subgrid& subgrid, const CellRing& cells,
                                    const OutletRow& outlets, PoolRing& pools, FaceRows& out) {
  const Parameters& p = s.parameters;
  PoolRow& own = pools[j];
  const Real g = p.gravity;
  const double tau = 0.5 * p.dt;
  const std::array<double, 2> side = {s.metric[j].centre.dx, p.dy};
  const std::array<double, 2> t = {tau / side[0], tau / side[1]};
  const bool second_order = p.numerics.order == 2;
  constexpr Towards<Edge::west> west;
  constexpr Towards<Edge::east> east;
  constexpr Towards<Edge::south> south;
  constexpr Towards<Edge::north> north;
  for (int i = first(span); i < span.end; i += lanes) {
    if (!any((cells[j].h(i) > 0) & (roughest_near(pools, i, j) > 0))) continue;
    const Neighbourhood near(s, i, j, subgrid, cells, pools);
    const Water& c = near.c;
    const Real rough = near.rough;
    Real sheet = near.sheet();
    if (outlets.any) sheet = max(sheet, outlets.sheet(i));
    own.sheet.set(i, sheet);
    for (Row& response : own.response) response.set(i, response(i) + sheet * (1 - response(i)));

    // 1. Slopes.
    const std::array<Real, 2> reach = {own.reach[0](i), own.reach[1](i)};
    const Real speed = sqrt(c.u * c.u + c.v * c.v);
    const Real drag = p.friction ? -speed * cells[j].k(i) * (1 / p.gravity) : Real(0);
    std::array<Real, 2> H = {0, 0};
    std::array<std::array<Real, 2>, 2> velocity = {{{0, 0}, {0, 0}}};
    if (second_order) {
      H = {near.level_slope(west, east, drag * c.u * side[0]),
           near.level_slope(south, north, drag * c.v * side[1])};
      velocity = {near.velocity_slopes(west, east), near.velocity_slopes(south, north)};
    }

    // 2. Under one flat level, a bed that falls with the flow seems uneven, and so to carry more than it
    // does.
    const Real a = max(own.a(i), tiny);
    const Real fall2 = square(H[0] * min(2 * reach[0], 1)) + square(H[1] * min(2 * reach[1], 1));
    const Real excess = 1 + 0.0476 * rough * min(fall2 * square(a * near.per_h), 4);
    if (p.friction) own.g_n2.set(i, own.g_n2(i) * square(excess));
    if (p.friction && any(sheet > 0)) spread_sheet(s, i, j, ground, subgrid, c.h, sheet, own);

    // 3. The edges now, and what they would take in half a step.
    std::array<Face, 4> faces;
    std::array<Real, 4> profile;
    Real leaving = outlets.any ? 0.5 * outlets.net(i) : Real(0);
    for_ways([&]<Edge edge>(Towards<edge> way) HWY_ATTR {
      constexpr int axis = way.axis.dj;
      Face& f = faces[way.side];
      f.rise = way.sign * H[axis] * reach[axis];
      f.y = max(select(rough > 0, own.y[way.side](i), c.h) + f.rise, 0);
      const WetSums m = sums_under<Upto::moments>(way.bands(subgrid, i, j), f.y);
      f.A = select(rough > 0, m.A, f.y);
      f.W = select(rough > 0, m.W, 1);
      f.R = select(rough > 0, m.R(), f.y);
      profile[way.side] = 1;
      if (p.friction)
        profile[way.side] = 1 + only(rough > 0, rough * (min(m.pace() * (excess * own.per_pace(i)), 2) - 1));
      f.u = (0.5 * way.sign) * velocity[axis][axis];
      f.v = (0.5 * way.sign) * velocity[axis][1 - axis];
      const Real flow = min(f.A, widest_passage * c.h) * profile[way.side] * ((axis == 0 ? c.u : c.v) + f.u);
      // What the edge is too shallow to pass at the cell's speed, it may pass at that of the water beyond.
      const CellRow& beyond = cells[j + way.dj];
      const Real onward = f.A * (axis == 0 ? beyond.u : beyond.v)(i + way.di);
      const Real all = c.h * (axis == 0 ? c.u : c.v);
      const Real passed =
          select(flow > 0, max(flow, min(onward, all)), select(flow < 0, min(flow, max(onward, all)), 0));
      leaving = leaving + (way.sign * t[axis]) * unless(is_wall(beyond.H(i + way.di)), passed);
    });

    // 4. Half a step. Over a weir, or as a sheet, water does not leave as these edges say.
    const Real pooled = 1 - max(max(near.weir[0], near.weir[1], near.weir[2]), near.weir[3], sheet);
    Real rise = 0;
    std::array<Real, 2> half = {c.u, c.v};
    // A sliver's inertia must not pump it full. It gives up the speed that would change it by over a fifth in
    // a step.
    const Real excessive = 1 - min(0.1 * c.h / max(abs(leaving), tiny), 1);
    const Real kept = 1 - only(rough > 0, (1 - sheet) * clamp(1.25 - 3 * own.ease(i), 0, 1) * excessive);
    own.freedom.set(i, kept * own.freedom(i));
    if (second_order) {
      rise = clamp(-leaving * pooled * own.ease(i), -0.5 * c.h, 0.5 * c.h) / a;
      std::array<Real, 2> full;
      for (const int k : {0, 1})
        full[k] = half[k] - (t[0] * c.u * velocity[0][k] + t[1] * c.v * velocity[1][k]) - g * t[k] * H[k];
      const Real slowed = p.friction ? slowing(tau * cells[j].k(i) * square(excess),
                                               sqrt(full[0] * full[0] + full[1] * full[1]))
                                     : Real(1);
      for (const int k : {0, 1}) half[k] = half[k] + own.response[k](i) * (slowed * full[k] - half[k]);
    }
    for_ways([&]<Edge edge>(Towards<edge> way) HWY_ATTR {
      constexpr int axis = way.axis.dj;
      Face f = faces[way.side];
      const Real slope_part = f.rise;
      const Real lifted = only(f.A > 0, rise);
      f.A = max(f.A + f.W * lifted, 0);
      f.y = max(f.y + lifted, 0);
      f.R = max(f.R + lifted, 0);
      f.rise += rise;
      f.u = (kept * profile[way.side]) * (half[axis] + f.u);
      f.v = (kept * profile[way.side]) * (half[1 - axis] + f.v);
      // On smooth ground this is the trapezoidal rule of the other fluxes, so that momentum is conserved.
      const Real smooth = 0.5 * (f.A + c.h) * f.rise;
      f.push = g * (1 - sheet) *
               (smooth + rough * (min(f.A, widest_passage * c.h) * profile[way.side] * slope_part - smooth));
      out.at<edge>(j).set(i, f);
    });
  }
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
