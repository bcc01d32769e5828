#include "case/results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/geotiff.hpp"
#include "io/text.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

namespace fs = std::filesystem;

constexpr const char* frames_name = "results.nc";
constexpr const char* gauges_name = "gauges.csv";
constexpr const char* summary_name = "summary.json";
constexpr const char* case_name = "case.toml";

struct Map {
  const char* name;
  Quantity quantity;
  const char* description;
  const char* unit;
};

constexpr std::array<Map, 6> maps = {{
    {"max_depth.tif", Quantity::max_depth, "greatest depth", "m"},
    {"max_level.tif", Quantity::max_level, "highest water level", "m"},
    {"max_speed.tif", Quantity::max_speed, "greatest speed", "m/s"},
    {"arrival_time.tif", Quantity::arrival_time, "time when first wet", "s"},
    {"hazard.tif", Quantity::hazard, "greatest depth x (speed + 0.5 m/s)", "m2/s"},
    {"limiting_steps.tif", Quantity::limiting_steps, "steps whose length this cell set", ""},
}};

std::vector<fs::path> result_files(const fs::path& folder) {
  std::vector<fs::path> files = {folder / summary_name, folder / frames_name, folder / gauges_name,
                                 folder / case_name};
  for (const Map& map : maps) files.push_back(folder / map.name);
  return files;
}

const fs::path& cleared(const fs::path& folder) {
  try {
    fs::create_directories(folder);
    for (const fs::path& file : result_files(folder)) {
      fs::remove(file);
      // A GIS keeps a raster's statistics beside it, and would show the old ones.
      fs::remove(file.string() + ".aux.xml");
    }
  } catch (const fs::filesystem_error& error) {
    throw OutputError(fmt::format("cannot write results to {}: {}; choose another folder with --out",
                                  folder.string(), error.code().message()));
  }
  return folder;
}

std::vector<Window> strips_of(const Grid& grid) {
  std::vector<Window> strips;
  for (int row = 0; row < grid.rows; row += strip_rows) {
    strips.push_back({0, row, grid.columns, std::min(strip_rows, grid.rows - row)});
  }
  return strips;
}

std::vector<Window> cells_of(const std::vector<Gauge>& gauges) {
  std::vector<Window> cells;
  cells.reserve(gauges.size());
  for (const Gauge& gauge : gauges) cells.push_back({gauge.column, gauge.row, 1, 1});
  return cells;
}

}  // namespace

void check_folder(const fs::path& folder, const Plan& plan, bool overwrite) {
  std::error_code ignored;
  for (const fs::path& file : result_files(folder)) {
    for (const fs::path& input : plan.inputs) {
      if (!fs::equivalent(file, input, ignored)) continue;
      throw InputError(
          fmt::format("the results would replace {}, which this case reads; choose another folder with --out",
                      file.string()));
    }
  }
  for (const fs::path& file : result_files(folder)) {
    if (overwrite || !fs::exists(file, ignored)) continue;
    throw InputError(
        fmt::format("{} exists; add --overwrite to replace the results there, or choose another folder "
                    "with --out",
                    file.string()));
  }
}

Results::Results(const fs::path& folder, const Plan& plan, const Simulation& simulation, double dry_depth)
    : folder_(cleared(folder)),
      plan_(plan),
      simulation_(simulation),
      dry_depth_(dry_depth),
      strips_(strips_of(simulation.grid())),
      frame_file_(folder / frames_name, plan.storage),
      gauge_file_(folder / gauges_name),
      frames_(plan.frames, strips_,
              [this](double time, std::size_t k, Frame& frame) { store_frame(time, k, frame); }),
      gauges_(plan.gauge_times, cells_of(plan.gauges), [this](double time, std::size_t k, Frame& cell) {
        gauge_file_.write(time, plan_.gauges[k].name, cell);
      }) {
  write_text(folder / case_name, plan.as_run);
  for (const Window& strip : strips_) frame_file_.write_bed(strip, simulation.read(Quantity::bed, strip));
  after_step();
}

void Results::store_frame(double time, std::size_t strip, Frame& frame) {
  for (std::size_t cell = 0; cell < frame.depth.size(); ++cell) {
    if (frame.depth[cell] <= dry_depth_) frame.level[cell] = std::nan("");
  }
  frame_file_.write(strips_[strip], frame);
  if (strip + 1 < strips_.size()) return;
  frame_file_.finish_frame(time);
  gauge_file_.flush();
}

void Results::before_step(double step_end) {
  gauges_.before_step(simulation_, step_end);
  frames_.before_step(simulation_, step_end);
}

void Results::after_step() {
  gauges_.catch_up(simulation_);
  frames_.catch_up(simulation_);
}

void Results::stop() {
  gauges_.stop(simulation_);
  frames_.stop(simulation_);
}

void Results::finish() {
  gauge_file_.flush();
  frame_file_.close();
  for (const Map& map : maps) {
    write_geotiff(folder_ / map.name, plan_.storage, map.description, map.unit,
                  [&](const Window& window) { return simulation_.read(map.quantity, window); });
  }
}

void Results::write_summary(const std::string& json) const { write_text(folder_ / summary_name, json); }

}  // namespace shoal
