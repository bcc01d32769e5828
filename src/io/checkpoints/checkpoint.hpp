// The state of a run in one file, the same for any number of ranks. docs/restarts.md gives the layout.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "io/common/durable.hpp"
#include "io/results/frame_store.hpp"
#include "model/model.hpp"

namespace shoal {

/// Version 2 adds what subgrid terrain needs. A run without it still writes version 1.
constexpr std::uint32_t checkpoint_format = 2;

/// How far the results had got.
struct Bookmark {
  FrameStore::Mark frames;
  std::array<GrowingFile::Mark, 3> tables{};  ///< of the gauges, the sections and the history
  double solver_seconds = 0;
  double wall_seconds = 0;
  std::string as_run;
};

/// Writes the draft of the file, for `adopt_draft`. The bookmark is the leading rank's. Throws OutputError.
void draft_checkpoint(const std::filesystem::path& path, const Model& model, const Bookmark& bookmark);

/// Everything here throws InputError.
class Checkpoint {
 public:
  /// Reads the heading. For one rank alone.
  explicit Checkpoint(std::filesystem::path path);

  [[nodiscard]] const Bookmark& bookmark() const { return bookmark_; }
  [[nodiscard]] double time() const { return heading_.time; }
  [[nodiscard]] TileShape shape() const { return heading_.shape; }
  /// Gives a new model, made with that shape, the stored state. Refuses one on another grid or terrain.
  void restore(Model& model) const;

  struct Heading {
    Grid grid;
    TileShape shape;
    double time = 0;
    std::int64_t steps = 0;
    double initial_volume = 0;
    std::vector<std::array<std::uint64_t, 2>> limiting_steps;
    float pixels_across = 0;  ///< a cell; 0 without subgrid terrain
  };

 private:
  void restore_tiles(Tiling& tiling) const;

  std::filesystem::path path_;
  Heading heading_;
  Bookmark bookmark_;
  std::uint64_t tiles_start_ = 0;
};

}  // namespace shoal
