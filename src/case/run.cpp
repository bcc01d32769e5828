#include "case/run.hpp"

#include <chrono>
#include <exception>

#include "case/results.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

using Clock = std::chrono::steady_clock;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

void advance(Simulation& simulation, Results& results, double end, const RunOptions& options,
             Summary& summary) {
  while (simulation.time() < end) {
    results.before_step(simulation.time() + simulation.next_step(end));
    const Clock::time_point start = Clock::now();
    simulation.step(end);
    summary.solver_seconds += seconds_since(start);
    results.after_step();
    if (options.on_step && !options.on_step(simulation.time()) && simulation.time() < end) {
      summary.ending = Ending::stopped;
      results.stop();
      return;
    }
  }
}

}  // namespace

Summary run(const RunOptions& options) {
  const Clock::time_point start = Clock::now();
  Case input = read_case(options.case_file, options.overrides);
  const Plan& plan = input.plan;
  check_folder(options.folder, plan, options.overwrite);
  input.setup.threads = options.threads;
  const double dry_depth = input.setup.numerics.dry_depth;
  // The setup's arrays go as soon as the simulation has its own.
  Simulation simulation(Setup(std::move(input.setup)));
  if (options.on_start) options.on_start(plan, simulation);

  Results results(options.folder, plan, simulation, dry_depth);
  Summary summary;
  std::exception_ptr failure;
  try {
    advance(simulation, results, plan.end, options, summary);
  } catch (const OutputError&) {
    throw;
  } catch (const Error& error) {
    summary.ending = Ending::failed;
    summary.error = error.what();
    failure = std::current_exception();
  }
  results.finish();
  summary.cells = simulation.grid().cells();
  summary.simulated_seconds = simulation.time();
  summary.statistics = simulation.statistics();
  summary.volume = simulation.volume();
  summary.wall_seconds = seconds_since(start);
  results.write_summary(to_json(summary, plan));
  if (failure) std::rethrow_exception(failure);
  return summary;
}

}  // namespace shoal
