// The run loop: a case in, a folder of results out. In a team, all ranks run it, and all throw the same
// errors.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "model/model.hpp"
#include "run/summary.hpp"

namespace shoal {

struct RunOptions {
  CaseSource source;
  std::filesystem::path folder;
  int threads = 0;
  bool overwrite = false;
  bool resume = false;
  Team* team = &Team::alone();
  /// Called with the share of the subgrid tables that is built.
  std::function<void(double)> on_tables{};
  /// Called once the case has been read, and any checkpoint too.
  std::function<void(const Plan&, const Model&)> on_start{};
  /// Called after each step with the time reached. If it returns a number above 0 on any rank, the run stops
  /// with a checkpoint and whole results, and the summary has that number.
  std::function<int(double)> on_step{};
};

/// Reads a case's fields into a model, and names the case in any InputError.
std::unique_ptr<Model> build_model(const Setup& setup, const std::filesystem::path& case_file,
                                   const Arrangement& arrangement = {});

/// Throws InputError before it touches any result. It throws NumericalError only after it has stored the
/// results so far.
Summary run(const RunOptions& options);

}  // namespace shoal
