// A block of cells with a halo of its neighbours' cells: the unit of work for a thread or a rank.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "engine/metric.hpp"
#include "engine/plane.hpp"
#include "engine/totals.hpp"

namespace shoal {

/// The most cells along either side of a tile, its halo included.
constexpr int tile_capacity = 256;
/// The bed of a wall cell. No water reaches it, and sums and squares of it stay finite.
constexpr double wall_bed = 1e30;

/// One value for each of four names.
template <class Name, class T>
struct FourOf {
  T& operator[](Name name) { return values[static_cast<std::size_t>(name)]; }
  const T& operator[](Name name) const { return values[static_cast<std::size_t>(name)]; }
  std::array<T, 4> values{};
};

enum class Edge { west, east, south, north };
constexpr std::array<Edge, 4> all_edges = {Edge::west, Edge::east, Edge::south, Edge::north};
template <class T>
using PerEdge = FourOf<Edge, T>;

enum class Weather { rain, wind_x, wind_y, pressure };
template <class T>
using PerWeather = FourOf<Weather, T>;

/// What a tile's new state means for the run.
struct Survey {
  double rate = 0;       ///< the reciprocal of the longest stable step
  int fastest_cell = 0;  ///< the cell that sets it, as j × tile_capacity + i
  double min_depth = wall_bed;
  double max_speed = 0;
  bool failed = false;
};

/// What happened in a tile during its last sweep.
struct Tally {
  double fveg_cells = 0;  ///< wet cells, each weighted by FVEG's share of its edges
  double wet_cells = 0;
  double reference_speed = -1;  ///< for the paper's velocity limiter
  /// Some water moved, or is moving. Until a tile has been swept, that must be assumed.
  bool stirred = true;
  /// The edges whose cells, as far in as a halo, may have changed.
  PerEdge<bool> reached = {{true, true, true, true}};
};

/// A cell that an inflow feeds.
struct Spring {
  int i = 0, j = 0;
  std::size_t inflow = 0;
  double per_area = 0;  ///< the reciprocal of the whole inflow's area
};

/// An edge between the terrain and nodata whose flux a boundary sets.
struct Gate {
  int i = 0, j = 0;
  std::size_t opening = 0, face = 0;
  double inward = 1;   ///< the sign of a flux that enters
  bool owned = false;  ///< its cell is not in the halo
  bool shut = true;    ///< a wall, for this step
  double mass = 0, normal = 0, tangential = 0, push = 0;
};

/// An edge of a section.
struct Tap {
  int i = 0, j = 0;
  double discharge = 0, volume = 0;  ///< towards +x or +y
};

/// Those of row j, among things that are sorted by row.
template <class List>
auto in_row(List& list, int j) {
  const auto begin =
      std::partition_point(list.begin(), list.end(), [j](const auto& item) { return item.j < j; });
  return std::span(begin, std::find_if(begin, list.end(), [j](const auto& item) { return item.j > j; }));
}

struct Tile {
  static constexpr float just_above_zero = 1e-30F;

  /// Whether its planes are in this process.
  [[nodiscard]] bool held() const { return !bed.empty(); }
  /// With the halo.
  [[nodiscard]] int width() const { return window.columns + 2 * halo; }
  [[nodiscard]] int height() const { return window.rows + 2 * halo; }

  /// The planes that a run changes, some of which may be empty. T is Tile or const Tile. Checkpoints hold
  /// them in this order.
  template <class T, class Visit>
  static void for_state(T& t, const Visit& visit) {
    for (auto* plane : {&t.depth, &t.discharge_x.full, &t.discharge_y.full, &t.max_depth, &t.infiltrated}) {
      visit(*plane);
    }
    for (auto* plane : {&t.discharge_x.single, &t.discharge_y.single, &t.max_speed, &t.hazard,
                        &t.arrival_time, &t.peak_time, &t.wet_clock}) {
      visit(*plane);
    }
  }
  /// Those that describe the ground.
  template <class T, class Visit>
  static void for_terrain(T& t, const Visit& visit) {
    for (auto* plane : {&t.bed, &t.manning, &t.conductivity.plane, &t.suction.plane, &t.deficit.plane}) {
      visit(*plane);
    }
  }
  template <class T, class Visit>
  static void for_planes(T& t, const Visit& visit) {
    for_state(t, visit);
    for_terrain(t, visit);
    visit(t.air_head);
    visit(t.highest_level);
    for (auto& frames : t.weather.values) std::for_each(frames.begin(), frames.end(), visit);
  }

  Window window;                      ///< its own cells, in the grid
  const RowMetric* metric = nullptr;  ///< by the row of the planes
  int owner = 0;                      ///< the rank that holds it
  bool solid = true;                  ///< all wall, so that no rank holds planes for it

  Plane<double> depth, bed;
  NativePlane discharge_x, discharge_y;
  Plane<double> manning;  ///< empty if uniform
  /// The depth is a double, because the highest level in a deep sea is derived from it.
  Plane<double> max_depth;
  Plane<double> highest_level;  ///< empty until the bed is changed
  Plane<float> max_speed, hazard, peak_time;
  /// Until water arrives: minus the depth at which it will count as having done so.
  Plane<float> arrival_time;
  /// The time spent wet. While the cell is wet the present time is taken off, which makes it negative.
  Plane<float> wet_clock;

  Property conductivity, suction, deficit;
  Plane<double> infiltrated, air_head;
  /// The frames before and after the present, for weather that is not uniform.
  PerWeather<std::array<Plane<double>, 2>> weather;
  std::vector<Spring> springs;
  /// Across x, and across y.
  std::array<std::vector<Gate>, 2> gates;
  std::array<std::vector<Tap>, 2> taps;

  /// Which of its edges end the domain.
  PerEdge<bool> outer;
  /// Along an outer edge, halo included: the mass flux in m²/s towards +x or +y that replaces the scheme's,
  /// or NaN to keep the scheme's.
  PerEdge<std::vector<double>> fixed_flux;
  /// Swept even while dry, because water may arrive from outside.
  bool forced = false;
  /// Sources act on it in this step.
  bool driven = false;
  /// Its bed, halo included, is one level.
  bool level_bed = false;

  Survey survey;
  Tally tally;
  Totals totals;
};

}  // namespace shoal
