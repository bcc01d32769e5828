// One step of the shallow water equations in one tile:
//
//   ∂h/∂t    + ∇·(h v)               = 0
//   ∂(hv)/∂t + ∇·(h v ⊗ v) + g h ∇H = −g n² |v| v / h^(1/3),      H = h + b.
//
// Rain, infiltration, wind and rotation act for half a step before it and half a step after (Strang).
// The sweep moves north. Each pass trails the one that feeds it by a row, so the last can overwrite the
// state in place.
#include "engine/sweep.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/sweep.cpp"
#include <hwy/foreach_target.h>

#include <memory>

#include "engine/pass_drain.hpp"
#include "engine/pass_fveg.hpp"
#include "engine/pass_muscl.hpp"
#include "engine/pass_sources.hpp"
#include "engine/pass_survey.hpp"
#include "engine/pass_update.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {
namespace {

Rows& rows_of_this_thread() {
  thread_local const auto rows = std::make_unique<Rows>();
  return *rows;
}

/// The tile's own cells that are wet, or beside a wet one or a gate: no flux can change any other.
Spans changing_cells(const Tile& tile, const Parameters& p) {
  const Span near = own_columns(tile).widened(1, 1);
  Spans wet;
  for (int j = halo - 1; j <= tile.height() - halo; ++j) {
    const double* h = tile.depth[j];
    const auto dry = [&](int i) HWY_ATTR {
      return p.shortcuts && static_cast<Scalar>(h[i]) <= static_cast<Scalar>(p.numerics.dry_depth);
    };
    const auto all_dry = [&](int i)
                             HWY_ATTR { return p.shortcuts && all(load(h + i) <= p.numerics.dry_depth); };
    Span span = near;
    while (span.begin + lanes <= span.end && all_dry(span.begin)) span.begin += lanes;
    while (span.begin + lanes <= span.end && all_dry(span.end - lanes)) span.end -= lanes;
    while (!span.empty() && dry(span.begin)) ++span.begin;
    while (!span.empty() && dry(span.end - 1)) --span.end;
    wet.set(j, span);
  }
  for (const auto& gates : tile.gates) {
    for (const Gate& gate : gates) {
      if (!gate.shut) wet.set(gate.j, hull(wet(gate.j), {gate.i, gate.i + 1}));
    }
  }
  const Spans reached = wet.grown(tile.height());
  Spans result;
  for (int j = halo; j < tile.height() - halo; ++j) {
    result.set(j, {std::max(reached(j).begin, halo), std::min(reached(j).end, halo + tile.window.columns)});
  }
  return result;
}

PerEdge<bool> edges_reached(const Tile& tile, const Spans& updated) {
  Span columns;
  Span rows;
  for (int j = halo; j < tile.height() - halo; ++j) {
    columns = hull(columns, updated(j));
    if (!updated(j).empty()) rows = hull(rows, {j, j + 1});
  }
  const bool west = columns.begin < 2 * halo;
  const bool east = columns.end > tile.window.columns;
  const bool south = rows.begin < 2 * halo;
  const bool north = rows.end > tile.window.rows;
  return {{west, east, south, north}};
}

template <Axis axis>
void find_fluxes(const Sweep& s, int j, Span span) {
  if (span.empty()) return;
  const Scheme scheme = s.parameters.numerics.scheme;
  weigh_edges<axis>(s, j, span);
  if (scheme != Scheme::muscl) predict<MidpointLine<axis>>(s, j, span);
  start_fluxes<axis>(s, j, span);
  if (scheme == Scheme::fveg) seal_walls<axis>(s, j, span);
  if (s.rows.edges<axis>().fluxes[j].blended) muscl_fluxes<axis>(s, j, span);
  fix_outer_fluxes<axis>(s, j, span);
  if (axis.dj == 1 && s.parameters.sphere) shorten_edges(s, j, span);
}

template <Axis axis>
void settle_fluxes(const Sweep& s, int j, Span span) {
  if (span.empty()) return;
  cut_off<axis>(s, j, span);
  count_fluxes<axis>(s, j, span);
}

/// From the cells of row j to the predictions at the vertices below row j − 1.
void prepare_fveg(const Sweep& s, int j, const Spans& recovered, const Spans& fluxed) {
  const Numerics& numerics = s.parameters.numerics;
  if (const Span span = recovered.below(j).widened(0, 1); !span.empty()) {
    average_to_vertices(s, j, span);
    if (numerics.scheme == Scheme::fveg) average_at_shore(s, j, span);
  }
  s.rows.weights[j - 1].rough = false;
  if (const Span span = recovered(j - 1); !span.empty()) {
    recover_cells(s, j - 1, span);
    if (numerics.scheme == Scheme::hybrid) weigh_cells(s, j - 1, span);
    if (numerics.scheme == Scheme::fveg) drop_bed_correction(s, j - 1, span);
  }
  if (const Span span = fluxed.below(j - 1).widened(0, 1); !span.empty()) predict<VertexLine>(s, j - 1, span);
}

/// Updates a row of the tile's own cells, gives it the second half of the sources, and surveys it.
void finish_row(const Sweep& s, int j, Span updated, Surveyor& surveyor) {
  // Rain and infiltration also wet and dry cells that no flux reaches.
  const Span changed = s.tile.driven ? own_columns(s.tile) : updated;
  if (changed.empty()) return;
  for (int i = first(changed); i < changed.end && s.tile.driven; i += lanes) s.rows.least_weight.set(i, 0);
  if (!updated.empty()) update_cells(s, j, updated);
  drive_cells(s.tile, s.parameters, j, changed);
  if (s.parameters.numerics.scheme != Scheme::fveg) surveyor.survey(j, changed, s.rows.least_weight);
}

}  // namespace

void sweep(Tile& tile, const Parameters& parameters) {
  const Sweep s = {tile, parameters, rows_of_this_thread()};
  const Scheme scheme = parameters.numerics.scheme;
  const int height = tile.height();
  // A cell's update needs its neighbours' draining times, so their fluxes, so the slopes one cell further.
  const Spans updated = changing_cells(tile, parameters);
  const Spans fluxed = updated.grown(height);
  const Spans recovered = fluxed.grown(height);
  const Spans loaded = recovered.grown(height);
  Surveyor surveyor(tile, parameters);
  tile.tally = {};
  if (!tile.driven) tile.tally = {.stirred = false, .reached = edges_reached(tile, updated)};
  for (auto& taps : tile.taps) {
    for (Tap& tap : taps) tap.discharge = 0;
  }

  for (int j = -2; j < height - 1; ++j) {
    if (!loaded(j + 2).empty()) load_cells(s, j + 2, loaded(j + 2));
    if (scheme != Scheme::muscl) prepare_fveg(s, j + 2, recovered, fluxed);
    if (scheme != Scheme::fveg && !recovered(j).empty()) hancock_cells(s, j, recovered(j));

    find_fluxes<x_axis>(s, j, fluxed(j).widened(0, 1));
    find_fluxes<y_axis>(s, j, fluxed.below(j));
    if (!fluxed(j - 1).empty()) find_draining_times(s, j - 1, fluxed(j - 1));
    settle_fluxes<x_axis>(s, j - 1, updated(j - 1).widened(0, 1));
    settle_fluxes<y_axis>(s, j - 1, updated.below(j - 1));
    if (scheme == Scheme::fveg) {
      if (!updated(j).empty()) gravity_by_cell<x_axis>(s, j, updated(j));
      if (!updated(j - 1).empty()) gravity_by_cell<y_axis>(s, j - 1, updated(j - 1));
    }

    if (j - 2 >= halo && j - 2 < height - halo) finish_row(s, j - 2, updated(j - 2), surveyor);
  }
  surveyor.report();
}

void drive(Tile& tile, const Parameters& parameters) {
  for (int j = halo; j < tile.height() - halo; ++j) {
    drive_cells(tile, parameters, j, own_columns(tile));
    if (!tile.air_head.empty()) weigh_air(tile, parameters, j);
  }
}

void survey(Tile& tile, const Parameters& parameters) {
  Row& weight = rows_of_this_thread().least_weight;
  for (int i = 0; i < tile.width(); i += lanes)
    weight.set(i, parameters.numerics.scheme == Scheme::fveg ? 1 : 0);
  Surveyor surveyor(tile, parameters);
  for (int j = halo; j < tile.height() - halo; ++j) surveyor.survey(j, own_columns(tile), weight);
  surveyor.report();
}

double reference_speed(const Tile& tile, const Parameters& parameters) {
  const Span span = own_columns(tile);
  Real fastest = -1;
  for (int j = halo; j < tile.height() - halo; ++j) {
    for (int i = first(span); i < span.end; i += lanes) {
      const Real h = load(tile.depth[j] + i);
      const Real q = sqrt(square(load(tile.discharge_x.row<Scalar>(j) + i)) +
                          square(load(tile.discharge_y.row<Scalar>(j) + i)));
      fastest = max(fastest, select(inside(span, i) & (h > parameters.thin_depth), q / max(h, tiny), -1));
    }
  }
  return greatest(fastest);
}

void limit_thin_water(Tile& tile, const Parameters& parameters, double reference) {
  const Span span = own_columns(tile);
  for (int j = halo; j < tile.height() - halo; ++j) {
    for (int i = first(span); i < span.end; i += lanes) {
      const Real h = load(tile.depth[j] + i);
      const Mask thin = (h > 0) & (h < parameters.thin_depth);
      if (!any(thin)) continue;
      const Real qx = load(tile.discharge_x.row<Scalar>(j) + i);
      const Real qy = load(tile.discharge_y.row<Scalar>(j) + i);
      const Real factor = select(thin, thin_water_factor(sqrt(qx * qx + qy * qy) / h, reference), 1);
      store(tile.discharge_x.row<Scalar>(j) + i, factor * qx);
      store(tile.discharge_y.row<Scalar>(j) + i, factor * qy);
    }
  }
}

Kernels kernels() {
  return {drive, sweep, survey, reference_speed, limit_thin_water, hwy::TargetName(HWY_TARGET)};
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace SHOAL_PRECISION {

HWY_EXPORT(kernels);
Kernels best_kernels() { return HWY_DYNAMIC_DISPATCH(kernels)(); }

}  // namespace SHOAL_PRECISION
#endif
