// The folder of results, filled as a run goes. All ranks make the same calls, and the leading one writes.
#pragma once

#include <optional>

#include "case/folder.hpp"
#include "io/checkpoints/checkpoint.hpp"
#include "model/model.hpp"
#include "run/sampler.hpp"

namespace shoal {

/// Everything here throws OutputError.
class Results {
 public:
  /// Goes on from a bookmark, and throws InputError if the files no longer match it. Without one, it clears
  /// the folder and stores the start.
  Results(Folder folder, const Plan& plan, const Model& model, const Bookmark* resumed);
  Results(const Results&) = delete;
  Results& operator=(const Results&) = delete;
  ~Results();

  void before_step(double step_end);
  void after_step(double dt);
  /// Stores the present state, for a run that is stopped early.
  void stop();

  /// Writes the state, which takes the place of the last checkpoint at the next `commit`.
  void draft_checkpoint(double solver_seconds, double wall_seconds);
  /// Puts all so far safely on the disk.
  void commit();
  /// Commits, joins the frames and writes the maps.
  void finish();

 private:
  struct Files {
    Files(const Folder& folder, const Storage& storage, const FrameStore::Mark& mark)
        : frames(folder.frames(), folder.restart(), storage, mark) {}
    FrameStore frames;
    std::array<std::optional<GrowingFile>, 3> tables;
  };
  enum TableName { gauges, sections, history };

  void open(const Bookmark* resumed);
  void append(TableName table, const std::string& row) { files_->tables[table]->append(row); }
  void store_frame(double time, std::size_t strip, Frame& frame);
  void store_gauges(double time, const Frame& cells);
  void store_sections(double time);
  void store_history();
  void write_map(const Map& map) const;

  Folder folder_;
  const Plan& plan_;
  const Model& model_;
  Team& team_;
  std::vector<Window> strips_;
  std::unique_ptr<Files> files_;
  Sampler frames_, gauges_;
  std::int64_t next_section_time_;
  std::vector<double> lifts_;  ///< of each gauge's pixel, by an earthquake
  std::int64_t history_step_ = -1;
  double last_dt_ = 0;
  bool drafted_ = false;
};

}  // namespace shoal
