// shoal_skipping CASE.toml [KEY=VALUE]...
// What skipping nodata, dry land and still water saves. It changes no bit, so two models can run side by
// side, and one of them take every hundredth step with nothing skipped.
#include <fmt/core.h>

#include <chrono>
#include <cstdio>

#include "case/case.hpp"
#include "model/model.hpp"

namespace {

double saving(const shoal::Case& input) {
  shoal::Model sparing(input.setup);
  shoal::Model thorough(input.setup, {.keep_solid = true});
  const auto timed_step = [&](shoal::Model& model) {
    const auto start = std::chrono::steady_clock::now();
    model.step(input.plan.end);
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  double with = 0;
  double without = 0;
  while (sparing.time() < input.plan.end) {
    const bool sampled = sparing.steps() % 100 == 50;
    thorough.outer().engine().use_shortcuts(!sampled);
    const double short_way = timed_step(sparing);
    const double long_way = timed_step(thorough);
    if (!sampled) continue;
    with += short_way;
    without += long_way;
  }
  return without / with;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc < 2) throw std::invalid_argument("usage: shoal_skipping CASE.toml [KEY=VALUE]...");
    fmt::print("{:.2f}\n", saving(shoal::read_case({argv[1], {argv + 2, argv + argc}})));
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
