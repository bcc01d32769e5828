#pragma once

#include <chrono>
#include <functional>
#include <string>

namespace shoal {

/// Such as "42 s", "3 min 07 s" or "2 h 15 min".
std::string duration_text(double seconds);

/// Shows on standard error how far the subgrid tables are, in tenths, if they take long enough to wait for.
std::function<void(double)> table_progress();

/// Progress on standard error: a bar on a terminal, and a plain line now and then elsewhere.
class Progress {
 public:
  Progress(double from, double end);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  /// Clears the bar.
  ~Progress();

  void update(double time);

 private:
  double from_, end_;
  bool terminal_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  double shown_at_ = 0;
  int shown_tenths_ = 0;
};

}  // namespace shoal
