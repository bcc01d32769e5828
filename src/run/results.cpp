#include "run/results.hpp"

#include <fmt/core.h>

#include <bit>
#include <cmath>
#include <utility>

#include "io/results/geotiff.hpp"
#include "io/tables/csv.hpp"
#include "model/observe.hpp"

namespace shoal {
namespace {

std::vector<Sampler::Batch> one_by_one(const std::vector<Window>& strips) {
  std::vector<Sampler::Batch> batches;
  batches.reserve(strips.size());
  for (const Window& strip : strips) batches.push_back({strip});
  return batches;
}

std::vector<Sampler::Batch> all_at_once(const std::vector<Gauge>& gauges) {
  std::vector<Sampler::Batch> batches(gauges.empty() ? 0 : 1);
  for (const Gauge& gauge : gauges) batches[0].push_back({gauge.column, gauge.row, 1, 1});
  return batches;
}

void write_observations(const Folder& folder, const Plan& plan) {
  std::string rows;
  for (const Gauge& gauge : plan.gauges) {
    for (const auto& [time, value] : gauge.observed) {
      rows += fmt::format("{},{},{},{}\n", time, csv_text(gauge.name),
                          gauge.observes_depth ? "depth" : "level", value);
    }
  }
  if (!rows.empty()) write_text(folder.observations(), "time,gauge,quantity,value\n" + rows);
}

}  // namespace

Results::Results(Folder folder, const Plan& plan, const Model& model, const Bookmark* resumed)
    : folder_(std::move(folder)),
      plan_(plan),
      model_(model),
      team_(model.team()),
      strips_(strips_of(model.outer().grid())),
      frames_(model.outer(), plan.frames, one_by_one(strips_), resumed != nullptr,
              [this](double time, std::size_t strip, Frame& frame) { store_frame(time, strip, frame); }),
      gauges_(model.outer(), plan.gauge_times, all_at_once(plan.gauges), resumed != nullptr,
              [this](double time, std::size_t, Frame& cells) { store_gauges(time, cells); }),
      next_section_time_(model.steps() > 0 ? plan.gauge_times.after(model.time()) : 0) {
  for (const Gauge& gauge : plan.gauges) {
    const bool lifted = gauge.pixel && gauge.pixel->cell_bed;
    lifts_.push_back(lifted ? observe(model.outer(), Quantity::bed, {gauge.column, gauge.row, 1, 1})[0] -
                                  *gauge.pixel->cell_bed
                            : 0);
  }
  team_.by_leader([&] { open(resumed); });
  if (resumed != nullptr) return;
  for (const Window& strip : strips_) {
    const std::vector<double> bed = observe(model.outer(), Quantity::bed, strip);
    team_.by_leader([&] { files_->frames.write_bed(strip, bed); });
  }
  after_step(0);
}

Results::~Results() {
  // A checkpoint that was not finished would only take up room.
  std::error_code ignored;
  if (team_.leads()) std::filesystem::remove(draft_of(folder_.checkpoint()), ignored);
}

void Results::open(const Bookmark* resumed) {
  const Bookmark mark = resumed != nullptr ? *resumed : Bookmark();
  const std::array paths = {folder_.gauges(), folder_.sections(), folder_.history()};
  for (std::size_t k = 0; k < paths.size(); ++k) GrowingFile::verify(paths[k], mark.tables[k]);
  files_ = std::make_unique<Files>(folder_, plan_.storage, mark.frames);
  folder_.clear(resumed == nullptr);
  std::error_code ignored;
  if (plan_.checkpoint_interval) std::filesystem::create_directory(folder_.restart(), ignored);
  const std::array headers = {"time,gauge,depth,level,velocity_x,velocity_y\n",
                              "time,section,discharge,volume\n",
                              "time,step,time_step,volume,inflow,outflow,rain,infiltration\n"};
  for (const TableName table : {gauges, sections, history}) {
    if (table == sections && plan_.sections.empty()) continue;
    files_->tables[table].emplace(paths[table], mark.tables[table]);
    if (mark.tables[table].bytes == 0) append(table, headers[table]);
  }
  write_text(folder_.as_run(), plan_.as_run);
  write_observations(folder_, plan_);
}

void Results::store_frame(double time, std::size_t strip, Frame& frame) {
  auto& [depth, level, u, v] = frame;
  for (std::size_t cell = 0; cell < depth.size(); ++cell) {
    if (depth[cell] <= model_.outer().engine().parameters().numerics.dry_depth) level[cell] = std::nan("");
  }
  files_->frames.write(strips_[strip], frame);
  if (strip + 1 < strips_.size()) return;
  files_->frames.finish_frame(time);
  for (std::optional<GrowingFile>& table : files_->tables) {
    if (table) table->flush();
  }
}

void Results::store_gauges(double time, const Frame& cells) {
  for (std::size_t k = 0; k < plan_.gauges.size(); ++k) {
    double depth = cells[0][k];
    double level = cells[1][k];
    if (const auto& pixel = plan_.gauges[k].pixel) {
      if (depth <= model_.outer().engine().parameters().numerics.dry_depth) level = pixel->bed + lifts_[k];
      depth = level - lifts_[k] > pixel->spill ? level - lifts_[k] - pixel->bed : 0;
    }
    append(gauges, fmt::format("{},{},{},{},{},{}\n", time, csv_text(plan_.gauges[k].name), depth, level,
                               cells[2][k], cells[3][k]));
  }
}

/// A step has one discharge throughout.
void Results::store_sections(double time) {
  const std::vector<Flow> flows = model_.outer().flows();
  team_.by_leader([&] {
    for (std::size_t k = 0; k < flows.size(); ++k) {
      const double volume = time == 0 ? 0 : flows[k].volume - flows[k].discharge * (model_.time() - time);
      append(sections, fmt::format("{},{},{},{}\n", time, csv_text(plan_.sections[k].name),
                                   flows[k].discharge, volume));
    }
  });
}

void Results::store_history() {
  if (std::exchange(history_step_, model_.steps()) == model_.steps()) return;
  const Volume v = model_.volume();
  team_.by_leader([&] {
    append(history, fmt::format("{},{},{},{},{},{},{},{}\n", model_.time(), model_.steps(), last_dt_,
                                v.current, v.inflow, v.outflow, v.rain, v.infiltration));
  });
}

void Results::before_step(double step_end) {
  gauges_.before_step(step_end);
  frames_.before_step(step_end);
}

void Results::after_step(double dt) {
  last_dt_ = dt;
  gauges_.catch_up();
  while (!plan_.sections.empty() && model_.steps() > 0 &&
         plan_.gauge_times[next_section_time_] <= model_.time()) {
    store_sections(plan_.gauge_times[next_section_time_++]);
  }
  // So many rows for each doubling of the steps, which needs no guess at how many there will be.
  constexpr std::uint64_t rows_per_doubling = 64;
  const auto steps = static_cast<std::uint64_t>(model_.steps());
  if (steps % std::bit_floor(std::max<std::uint64_t>(steps / rows_per_doubling, 1)) == 0) store_history();
  frames_.catch_up();
}

void Results::stop() {
  gauges_.stop();
  frames_.stop();
}

void Results::draft_checkpoint(double solver_seconds, double wall_seconds) {
  Bookmark mark = {{}, {}, solver_seconds, wall_seconds, plan_.as_run};
  if (team_.leads()) mark.frames = files_->frames.mark();
  for (std::size_t k = 0; k < mark.tables.size() && team_.leads(); ++k) {
    if (files_->tables[k]) mark.tables[k] = files_->tables[k]->mark();
  }
  shoal::draft_checkpoint(folder_.checkpoint(), model_, mark);
  drafted_ = true;
}

void Results::commit() {
  team_.by_leader([&] {
    files_->frames.seal();
    for (std::optional<GrowingFile>& table : files_->tables) {
      if (!table) continue;
      table->flush();
      flush_to_disk(table->path());
    }
    flush_to_disk(folder_.path);
    if (drafted_) adopt_draft(folder_.checkpoint());
  });
  drafted_ = false;
}

void Results::write_map(const Map& map) const {
  std::optional<Geotiff> file;
  team_.by_leader([&] { file.emplace(folder_.map(map), plan_.storage, map.description, map.unit); });
  // From the north, in strips that start where the file's own do.
  const int rows = model_.outer().grid().rows;
  for (Window strip : strips_) {
    strip.row = rows - strip.row - strip.rows;
    std::vector<double> values = observe(model_.outer(), map.quantity, strip);
    team_.by_leader([&] { file->write(strip, std::move(values)); });
  }
  team_.by_leader([&] { file->finish(); });
}

void Results::finish() {
  store_history();
  commit();
  team_.by_leader([&] { files_->frames.join(); });
  for (const Map& map : maps) {
    if (map.quantity != Quantity::infiltrated || plan_.infiltrates) write_map(map);
  }
}

}  // namespace shoal
