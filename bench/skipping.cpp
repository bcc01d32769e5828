// shoal_skipping CASE.toml [KEY=VALUE]...
// What skipping dry land and still water saves. It changes no bit, so one run can take every hundredth step
// without it and time that against the step before. Tiles that are all wall do not exist, and so are skipped
// either way.
#include <fmt/core.h>

#include <chrono>
#include <cstdio>

#include "case/case.hpp"
#include "model/model.hpp"

namespace {

double saving(const shoal::Case& input) {
  shoal::Model model(input.setup);
  const auto timed_step = [&](bool shortcuts) {
    model.use_shortcuts(shortcuts);
    const auto start = std::chrono::steady_clock::now();
    model.step(input.plan.end);
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  double with = 0;
  double without = 0;
  while (model.time() < input.plan.end) {
    const double seconds = timed_step(true);
    if (model.steps() % 100 != 50 || model.time() == input.plan.end) continue;
    with += seconds;
    without += timed_step(false);
  }
  return without / with;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc < 2) throw std::invalid_argument("usage: shoal_skipping CASE.toml [KEY=VALUE]...");
    fmt::print("{:.2f}\n", saving(shoal::read_case(argv[1], {argv + 2, argv + argc})));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
