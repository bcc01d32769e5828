// Half a step of the sources along a row, in place.
#if defined(SHOAL_ENGINE_PASS_SOURCES) == defined(HWY_TARGET_TOGGLE)
#ifdef SHOAL_ENGINE_PASS_SOURCES
#undef SHOAL_ENGINE_PASS_SOURCES
#else
#define SHOAL_ENGINE_PASS_SOURCES
#endif

#include <algorithm>

#include "engine/rows.hpp"
#include "numerics/sources.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

HWY_INLINE Real weather_at(const Tile& tile, const Drive& drive, Weather kind, int i, int j) {
  const Mix& mix = drive.weather[kind];
  const auto& frames = tile.weather[kind];
  if (frames[0].empty()) return mix.uniform;
  return mix.weights[0] * load(frames[0][j] + i) + mix.weights[1] * load(frames[1][j] + i);
}

HWY_INLINE Real value_at(const Property& property, int i, int j) {
  return property.plane.empty() ? Real(property.uniform) : load(property.plane[j] + i);
}

/// Water that is drawn off takes its momentum along.
inline void pour_inflows(Tile& tile, const Parameters& p, int j) {
  const double area = tile.metric[j].centre.dx * p.dy;
  for (const Spring& spring : in_row(tile.springs, j)) {
    double& h = tile.depth[j][spring.i];
    const double rise = std::max(0.5 * p.dt * p.drive->inflow[spring.inflow] * spring.per_area, -h);
    if (rise == 0) continue;
    const double kept = rise < 0 && h + rise > p.numerics.dry_depth ? (h + rise) / h : rise < 0 ? 0 : 1;
    tile.discharge_x.row<Scalar>(j)[spring.i] *= static_cast<Scalar>(kept);
    tile.discharge_y.row<Scalar>(j)[spring.i] *= static_cast<Scalar>(kept);
    h += rise;
    tile.totals.add_inflow(rise * area);
  }
}

HWY_NOINLINE inline void rain_and_soak(Tile& tile, const Parameters& p, int j, Span span) {
  const Drive& drive = *p.drive;
  const Real tau = 0.5 * p.dt;
  double* depth = tile.depth[j];
  Scalar* qx = tile.discharge_x.row<Scalar>(j);
  Scalar* qy = tile.discharge_y.row<Scalar>(j);
  Real fallen = 0;
  Real soaked = 0;
  for (int i = first(span); i < span.end; i += lanes) {
    const Mask ground = inside(span, i) & (load(tile.bed[j] + i) < wall_bed);
    const Real rain = only(ground, tau * weather_at(tile, drive, Weather::rain, i, j));
    const Real h = deepen(depth + i, rain);
    fallen += rain;
    const Mask soaks = ground & ((h > p.numerics.dry_depth) | (rain > 0));
    if (!drive.infiltration || !any(soaks)) continue;

    const Real M = (value_at(tile.suction, i, j) + h) * value_at(tile.deficit, i, j);
    const Real room = soaking(tau * value_at(tile.conductivity, i, j), M, load(tile.infiltrated[j] + i));
    const Real taken = only(soaks, min(room, h));
    const Real left = deepen(depth + i, -only(soaks, room));
    deepen(tile.infiltrated[j] + i, taken);
    soaked += taken;
    const Real kept = select(soaks, only(left > p.numerics.dry_depth, left / max(h, tiny)), 1);
    store(qx + i, kept * load(qx + i));
    store(qy + i, kept * load(qy + i));
  }
  const double area = tile.metric[j].centre.dx * p.dy;
  tile.totals.rain.add(total(fallen) * area);
  tile.totals.infiltration.add(total(soaked) * area);
}

/// In Pa.
HWY_INLINE Vector wind_stress(const Tile& tile, const Drive& drive, int i, int j) {
  const Vector w = {weather_at(tile, drive, Weather::wind_x, i, j),
                    weather_at(tile, drive, Weather::wind_y, i, j)};
  if (drive.wind_is_stress) return w;
  const Real speed = sqrt(w.x * w.x + w.y * w.y);
  const Real factor =
      drive.air_density * speed * (drive.drag > 0 ? Real(drive.drag) : drag_coefficient(speed));
  return {factor * w.x, factor * w.y};
}

/// dq/dt = stress / ρ − (f + u tan(latitude) / R) k × q.
HWY_NOINLINE inline void blow_and_turn(Tile& tile, const Parameters& p, int j, Span span) {
  const double tau = 0.5 * p.dt;
  const Real turn = tau * tile.metric[j].coriolis;
  const Real bend = tau * tile.metric[j].centre.curvature;
  Scalar* qx = tile.discharge_x.row<Scalar>(j);
  Scalar* qy = tile.discharge_y.row<Scalar>(j);
  for (int i = first(span); i < span.end; i += lanes) {
    const Real h = load(tile.depth[j] + i);
    const Mask wet = inside(span, i) & (h > p.numerics.dry_depth);
    if (!any(wet)) continue;
    Vector kick = {0, 0};
    if (p.drive->wind) {
      const Vector stress = wind_stress(tile, *p.drive, i, j);
      const Real factor = (0.5 * tau / p.drive->density) * exposure(h);
      kick = {factor * stress.x, factor * stress.y};
    }
    Vector q = {load(qx + i) + kick.x, load(qy + i) + kick.y};
    if (p.rotating) {
      const Real per_q = bend / max(h, tiny);
      const Real midway = q.x + 0.5 * (turn + per_q * q.x) * q.y;
      q = rotated(q, turn + per_q * midway);
    }
    store(qx + i, select(wet, q.x + kick.x, load(qx + i)));
    store(qy + i, select(wet, q.y + kick.y, load(qy + i)));
  }
}

HWY_INLINE void drive_cells(Tile& tile, const Parameters& p, int j, Span span) {
  if (tile.driven) pour_inflows(tile, p, j);
  // A tile that was dry, and so not driven, may just have been wetted.
  if ((tile.driven && p.drive->rain) || p.drive->infiltration) rain_and_soak(tile, p, j, span);
  if (p.rotating || p.drive->wind) blow_and_turn(tile, p, j, span);
}

/// The air's pressure as a depth of water.
inline void weigh_air(Tile& tile, const Parameters& p, int j) {
  const Real per_weight = 1 / (p.drive->density * p.gravity);
  for (int i = 0; i < tile.width() - halo; i += lanes) {
    store(tile.air_head[j] + i, per_weight * weather_at(tile, *p.drive, Weather::pressure, i, j));
  }
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#endif
