#include "case/case.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "case/document.hpp"
#include "case/read_boundary.hpp"
#include "case/read_field.hpp"
#include "case/read_grid.hpp"
#include "io/text.hpp"
#include "model/validate.hpp"
#include "shoal/shoal.hpp"

namespace shoal {
namespace {

/// Before anything slow is read, so that a slip of the finger is reported at once.
void check_keys(const Entry& root) {
  if (const Entry format = root["format_version"].or_default(case_format); format.integer() != case_format) {
    format.fail(fmt::format("Shoal {} reads version {}; upgrade it", version(), case_format));
  }
  root.allow({"format_version", "title", "grid", "terrain", "initial", "physics", "boundary", "gauge", "time",
              "numerics", "output"});
  root["grid"].allow({"x", "y", "cell_size", "cells", "crs"});
  root["terrain"].allow({"bed"});
  root["initial"].allow({"level", "depth", "velocity_x", "velocity_y", "discharge_x", "discharge_y"});
  root["physics"].allow({"gravity", "manning"});
  root["time"].allow({"end"});
  root["numerics"].allow({"scheme", "precision", "order", "cfl", "entropy_fix", "dry_depth"});
  root["output"].allow({"interval", "times", "gauge_interval", "precision", "wet_depth"});
  for (const Entry& gauge : root["gauge"].items()) gauge.allow({"name", "x", "y"});
}

Precision read_precision(const Entry& entry) {
  return entry.choice<Precision>({{"single", Precision::single}, {"double", Precision::full}});
}

Numerics read_numerics(const Entry& entry) {
  Numerics n;
  n.scheme = entry["scheme"].or_default("hybrid").choice<Scheme>(
      {{"hybrid", Scheme::hybrid}, {"fveg", Scheme::fveg}, {"muscl", Scheme::muscl}});
  n.precision = read_precision(entry["precision"].or_default("double"));
  n.order = entry["order"].or_default(n.order).integer();
  n.cfl = entry["cfl"].or_default(cfl_of(n)).number();
  n.entropy_fix = entry["entropy_fix"].or_default(n.entropy_fix).flag();
  n.dry_depth = entry["dry_depth"].or_default(n.dry_depth).number();
  entry.blame([&] { validate(n); });
  if (n.cfl > 0.7 && n.scheme != Scheme::muscl) entry["cfl"].warn("FVEG is stable only up to 0.7");
  return n;
}

Schedule regular(const Entry& interval, double end, double default_parts, double most) {
  const double length = interval.or_default(end / default_parts).positive();
  if (end / length > most)
    interval.expect(fmt::format("at least {:g}, which stores {:.0f} times", end / most, most));
  return {length, end};
}

Schedule read_frames(const Entry& output, double end) {
  const Entry list = output["times"];
  if (!list.present()) return regular(output["interval"], end, 50, 1e6);
  if (output["interval"].present()) list.fail("output.interval is given too; keep one");
  std::vector<double> times;
  for (const Entry& time : list.items()) {
    if (time.number() < 0 || time.number() > end || (!times.empty() && time.number() <= times.back())) {
      time.expect(fmt::format("increasing times from 0 to time.end ({})", end));
    }
    times.push_back(time.number());
  }
  return {std::move(times), end};
}

/// A point on the line between two cells belongs to the eastern or northern one, whichever way it rounds.
int cell_along(double position, double start, double size, int count) {
  constexpr double tolerance = 1e-9;
  const double cells = (position - start) / size;
  if (cells < -tolerance || cells > count + tolerance) return -1;
  return std::min(static_cast<int>(cells + tolerance), count - 1);
}

std::vector<Gauge> read_gauges(const Entry& list, const Setup& setup) {
  const Grid& grid = setup.grid;
  std::vector<Gauge> gauges;
  for (const Entry& entry : list.items()) {
    const double x = entry["x"].number();
    const double y = entry["y"].number();
    const Gauge gauge = {entry["name"].text(), cell_along(x, grid.west, grid.cell_width, grid.columns),
                         cell_along(y, grid.south, grid.cell_height, grid.rows)};
    if (gauge.name.empty() ||
        std::any_of(gauges.begin(), gauges.end(), [&](const Gauge& g) { return g.name == gauge.name; })) {
      entry["name"].expect("each gauge a name of its own");
    }
    const bool outside = gauge.column < 0 || gauge.row < 0;
    if (outside || std::isnan(setup.terrain.bed[grid.index(gauge.column, gauge.row)])) {
      entry.fail(fmt::format("\"{}\" at ({:.10g}, {:.10g}) lies {} the grid, which covers {}; move it",
                             gauge.name, x, y, outside ? "outside" : "on a nodata cell of",
                             describe(extent_of(grid))));
    }
    gauges.push_back(gauge);
  }
  return gauges;
}

void read_fields(const Entry& root, const Crs& crs, Setup& setup) {
  const auto read = [&](const Entry& entry, const FieldRules& rules) -> std::optional<Field> {
    if (!entry.present()) return std::nullopt;
    return read_field(entry, setup.grid, crs, rules);
  };
  const FieldRules elevation = {.fallback = std::nan(""), .height = true};
  setup.terrain.bed = *read(root["terrain"]["bed"], elevation);
  setup.physics.manning = *read(root["physics"]["manning"].or_default(0.0), {.gaps_allowed = false});
  const Entry initial = root["initial"];
  setup.initial.level = read(initial["level"], elevation);
  setup.initial.depth =
      read(setup.initial.level ? initial["depth"] : initial["depth"].or_default(0.0), {.height = true});
  setup.initial.velocity_x = read(initial["velocity_x"], {});
  setup.initial.velocity_y = read(initial["velocity_y"], {});
  setup.initial.discharge_x = read(initial["discharge_x"], {});
  setup.initial.discharge_y = read(initial["discharge_y"], {});
}

void warn_of_overhang(const Entry& root, const Raster& bed, const PlacedGrid& placed) {
  if (root["terrain"]["bed"].is_list() || differ(bed.crs(), placed.crs)) return;
  const Grid& a = placed.grid;
  const Grid& b = bed.grid();
  if (std::max(b.west - a.west, a.east() - b.east()) < a.cell_width &&
      std::max(b.south - a.south, a.north() - b.north()) < a.cell_height) {
    return;
  }
  root["grid"].warn(
      fmt::format("the terrain covers only {}; beyond it the grid is wall", describe(extent_of(b))));
}

}  // namespace

Case parse_case(const std::string& text, const std::filesystem::path& path,
                const std::vector<std::string>& overrides) {
  Document document(path, text, overrides);
  const Entry root = document.root();
  check_keys(root);
  Case result;
  Setup& setup = result.setup;
  Plan& plan = result.plan;

  const Entry output = root["output"];
  plan.end = root["time"]["end"].positive();
  plan.frames = read_frames(output, plan.end);
  plan.gauge_times = regular(output["gauge_interval"], plan.end, 1000, 1e9);
  plan.storage.title = root["title"].or_default(path.stem().c_str()).text();
  plan.storage.precision = read_precision(output["precision"].or_default("single"));
  setup.wet_depth = output["wet_depth"].or_default(setup.wet_depth).number();
  if (setup.wet_depth < 0) output["wet_depth"].expect("a depth of 0 or more");
  setup.numerics = read_numerics(root["numerics"]);
  setup.physics.gravity = root["physics"]["gravity"].or_default(setup.physics.gravity).positive();
  setup.boundary = read_boundaries(root["boundary"]);

  const std::optional<Raster> bed = first_raster(root["terrain"]["bed"]);
  const PlacedGrid placed = read_grid(root["grid"], bed);
  if (bed) warn_of_overhang(root, *bed, placed);
  setup.grid = plan.storage.grid = placed.grid;
  plan.storage.crs = placed.crs;
  read_fields(root, placed.crs, setup);
  root.blame([&] { validate(setup); });
  plan.gauges = read_gauges(root["gauge"], setup);

  plan.as_run = fmt::format("# The case as Shoal {} ran it.\n{}", version(), document.as_text());
  plan.inputs = std::move(document.inputs);
  plan.inputs.push_back(path);
  plan.warnings = std::move(document.warnings);
  return result;
}

Case read_case(const std::filesystem::path& path, const std::vector<std::string>& overrides) {
  return parse_case(read_text(path, OtherBytes::refuse), path, overrides);
}

}  // namespace shoal
