#include "cli/commands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <csignal>
#include <optional>

#include "case/examples.hpp"
#include "cli/progress.hpp"
#include "forcing/boundary.hpp"
#include "io/text.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

std::atomic<int> caught_signal = 0;

/// A second signal of the same kind ends the program at once.
void catch_signal(int number) {
  caught_signal = number;
  std::signal(number, SIG_DFL);
}

void print_warnings(const Plan& plan) {
  for (const std::string& warning : plan.warnings) fmt::print(stderr, "shoal: warning: {}\n", warning);
}

std::string describe(const Grid& grid) {
  return fmt::format("{} x {} cells of {:.6g} x {:.6g} m", grid.columns, grid.rows, grid.cell_width,
                     grid.cell_height);
}

/// The least and the greatest of the values that are numbers.
std::string range_of(const std::vector<double>& values) {
  double least = HUGE_VAL;
  double greatest = -HUGE_VAL;
  for (const double value : values) {
    least = std::fmin(least, value);
    greatest = std::fmax(greatest, value);
  }
  return least == greatest ? fmt::format("{:.6g}", least) : fmt::format("{:.6g} to {:.6g}", least, greatest);
}

std::string range_of(const Series& series, double end) {
  constexpr int intervals = 10000;
  std::vector<double> values;
  for (int k = 0; k <= intervals; ++k) values.push_back(series(end * k / intervals));
  return range_of(values);
}

std::string describe(const Boundaries& boundaries, double end) {
  constexpr std::array<const char*, 6> types = {"wall", "open", "periodic", "wave", "level", "discharge"};
  std::string text;
  for (const Edge edge : all_edges) {
    const Boundary& boundary = boundary_at(boundaries, edge);
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", name_of(edge),
                        types[static_cast<std::size_t>(boundary.type)]);
    if (boundary.type == BoundaryType::wave || boundary.type == BoundaryType::level) {
      text += fmt::format(" ({} m)", range_of(boundary.level, end));
    }
    if (boundary.type == BoundaryType::discharge)
      text += fmt::format(" ({} m3/s)", range_of(boundary.discharge, end));
  }
  return text;
}

}  // namespace

int run_command(RunOptions options, bool quiet) {
  if (options.folder.empty()) options.folder = options.case_file.stem().string() + "_results";
  std::optional<Progress> progress;
  options.on_start = [&](const Plan& plan, const Simulation& simulation) {
    print_warnings(plan);
    for (const int number : {SIGINT, SIGTERM}) std::signal(number, catch_signal);
    std::signal(SIGPIPE, SIG_IGN);
    if (quiet) return;
    const Statistics statistics = simulation.statistics();
    fmt::print("{}: {}, {} thread{}, {}\n", plan.storage.title, describe(simulation.grid()),
               statistics.threads, statistics.threads == 1 ? "" : "s", statistics.simd);
    std::fflush(stdout);
    progress.emplace(plan.end);
  };
  options.on_step = [&](double time) {
    if (progress) progress->update(time);
    return caught_signal == 0;
  };
  const Summary summary = run(options);
  progress.reset();

  if (summary.ending == Ending::stopped) {
    fmt::print(stderr, "shoal: stopped at t = {:g} s; the results so far are in {}\n",
               summary.simulated_seconds, options.folder.string());
    return 128 + caught_signal;
  }
  if (!quiet) {
    fmt::print("Simulated {:g} s in {} ({} steps); volume error {:.1e}.\nResults are in {}\n",
               summary.simulated_seconds, duration_text(summary.wall_seconds), summary.statistics.steps,
               summary.volume.relative_error(), options.folder.string());
  }
  return 0;
}

int check_command(const std::filesystem::path& case_file, const std::vector<std::string>& overrides) {
  const auto [setup, plan] = read_case(case_file, overrides);
  print_warnings(plan);
  const Simulation simulation(setup);
  const std::vector<double> depth = simulation.read(Quantity::depth);
  const Field& manning = setup.physics.manning;
  const auto line = [](std::string_view label, const std::string& text) {
    fmt::print("{:<17}{}\n", label, text);
  };
  line("title", plan.storage.title);
  line("grid", fmt::format("{}; {}", describe(setup.grid), describe(extent_of(setup.grid))));
  line("crs", plan.storage.crs.known() ? plan.storage.crs.name : "none (local metres)");
  line("bed", fmt::format("{} m; {} wall cells", range_of(simulation.read(Quantity::bed)),
                          std::count_if(depth.begin(), depth.end(), [](double h) { return std::isnan(h); })));
  line("water", fmt::format("{:.8g} m3 in {} cells; depth {} m", simulation.volume().initial,
                            std::count_if(depth.begin(), depth.end(), [](double h) { return h > 0; }),
                            range_of(depth)));
  line("manning", range_of(manning.is_uniform() ? std::vector{manning[0]} : manning.values()));
  line("boundaries", describe(setup.boundary, plan.end));
  line("output",
       fmt::format("{} frames to t = {:g} s; {} gauges", plan.frames.size(), plan.end, plan.gauges.size()));
  // Storing a frame holds depth and discharge from before the step.
  const auto solver = static_cast<double>(simulation.statistics().memory);
  line("memory", fmt::format("{:.1f} MB, and {:.1f} MB more while a frame is stored", solver / 1e6,
                             3.0 * sizeof(double) * static_cast<double>(setup.grid.cells()) / 1e6));
  line("first time step", fmt::format("{:.4g} s", simulation.next_step(plan.end)));
  return 0;
}

int example_command(const std::string& name, const std::filesystem::path& folder) {
  if (name.empty()) {
    for (const Example& item : examples()) fmt::print("{:<22}{}\n", item.name, item.title);
    return 0;
  }
  const Example& item = example(name);
  const std::filesystem::path path = folder / (name + ".toml");
  std::error_code ignored;
  if (std::filesystem::exists(path, ignored) && read_text(path, OtherBytes::keep) != item.text) {
    throw InputError(fmt::format("{} exists and differs from the example; move it, or name another folder",
                                 path.string()));
  }
  std::filesystem::create_directories(folder, ignored);
  write_text(path, item.text);
  fmt::print("Wrote {0}. Run it with: shoal run {0}\n", path.string());
  return 0;
}

}  // namespace shoal
