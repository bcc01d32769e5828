#include "cli/progress.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

namespace shoal {
namespace {

constexpr const char* clear_line = "\r\x1b[K";

}  // namespace

std::string duration_text(double seconds) {
  if (seconds < 9.95) return fmt::format("{:.1f} s", seconds);
  const long long whole = std::llround(std::min(seconds, 1e15));
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole % 3600 / 60);
}

std::function<void(double)> table_progress() {
  return [start = std::chrono::steady_clock::now(), shown = 0](double done) mutable {
    const double elapsed = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    const int tenths = static_cast<int>(10 * done + 1e-6);
    if (tenths == shown || (shown <= 0 && elapsed < 0.3)) return;
    shown = tenths;
    std::fputs(fmt::format("{:3}%  of the subgrid tables built, {} left\n", 10 * tenths,
                           duration_text(elapsed * std::max(1 - done, 0.0) / done))
                   .c_str(),
               stderr);
  };
}

Progress::Progress(double from, double end) : from_(from), end_(end), terminal_(isatty(STDERR_FILENO) != 0) {}

Progress::~Progress() {
  if (terminal_) std::fputs(clear_line, stderr);
}

void Progress::update(double time) {
  const double elapsed = std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  const double done = time / end_;
  const int tenths = static_cast<int>(10 * done);
  const bool due = terminal_ ? shown_at_ == 0 || elapsed > shown_at_ + 0.1
                             : tenths > shown_tenths_ || elapsed > shown_at_ + 60;
  if (!due) return;
  shown_at_ = elapsed;
  shown_tenths_ = tenths;
  const std::string line = fmt::format("{:3.0f}%  t = {:.5g} of {:g} s, {} left", std::floor(100 * done),
                                       time, end_, duration_text(elapsed * (end_ - time) / (time - from_)));
  constexpr int width = 24;
  const std::string bar =
      fmt::format("{}[{:-<{}}] ", clear_line, std::string(static_cast<int>(width * done), '#'), width);
  // A closed pipe is no reason to lose a run, so the result is not checked.
  std::fputs((terminal_ ? bar + line : line + '\n').c_str(), stderr);
}

}  // namespace shoal
