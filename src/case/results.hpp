// The folder of results, filled as a run goes.
#pragma once

#include <filesystem>

#include "case/case.hpp"
#include "case/sampler.hpp"
#include "io/gauge_file.hpp"

namespace shoal {

/// Throws InputError if a run would replace one of its own inputs, or earlier results without leave.
void check_folder(const std::filesystem::path& folder, const Plan& plan, bool overwrite);

/// Everything here throws OutputError.
class Results {
 public:
  /// Clears earlier results from the folder, and stores the start.
  Results(const std::filesystem::path& folder, const Plan& plan, const Simulation& simulation,
          double dry_depth);

  void before_step(double step_end);
  void after_step();
  /// Stores the present state, for a run that is stopped early.
  void stop();
  /// Closes the frames and gauges, and writes the maps.
  void finish();
  void write_summary(const std::string& json) const;

 private:
  void store_frame(double time, std::size_t strip, Frame& frame);

  std::filesystem::path folder_;
  const Plan& plan_;
  const Simulation& simulation_;
  double dry_depth_;
  std::vector<Window> strips_;
  FrameFile frame_file_;
  GaugeFile gauge_file_;
  Sampler frames_, gauges_;
};

}  // namespace shoal
