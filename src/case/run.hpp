// The run loop: a case in, a folder of results out.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "case/summary.hpp"

namespace shoal {

struct RunOptions {
  std::filesystem::path case_file;
  std::vector<std::string> overrides;
  std::filesystem::path folder;
  int threads = 0;
  bool overwrite = false;
  /// Called once the case has been read.
  std::function<void(const Plan&, const Simulation&)> on_start;
  /// Called after each step with the time reached. The run stops, with whole results, if it returns false.
  std::function<bool(double)> on_step;
};

/// Throws InputError before it touches the folder. It throws NumericalError only after it has stored the
/// results so far.
Summary run(const RunOptions& options);

}  // namespace shoal
