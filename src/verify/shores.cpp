// The paper's beach and island.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "verify/checks.hpp"

namespace shoal {
namespace {

/// The greatest departure from a still level, away from the shore.
double unrest(const Simulation& simulation, double still) {
  const std::vector<double> depth = simulation.read(Quantity::depth);
  const std::vector<double> level = simulation.read(Quantity::level);
  double greatest = 0;
  for (std::size_t cell = 0; cell < depth.size(); ++cell) {
    if (depth[cell] > 0.1) greatest = std::max(greatest, std::abs(level[cell] - still));
  }
  return greatest;
}

}  // namespace

void verify_sloping_shore(Verifier& verifier) {
  // Synolakis (1987): R = 2.831 √(cot β) H^(5/4), for a wave that does not break.
  const double exact = 2.831 * std::sqrt(19.85) * std::pow(0.019, 1.25);
  verifier.print(fmt::format("  The run-up law gives {:.4f} m.", exact));
  for (const char* scheme : {"fveg", "hybrid"}) {
    Trial trial = verifier.start(scheme);
    trial.finish();
    double run_up = 0;
    for (const double level : trial.simulation.read(Quantity::max_level))
      run_up = std::fmax(run_up, level - 1);
    verifier.at_most(fmt::format("{}: relative error of the run-up, {:.4f} m", scheme, run_up),
                     std::abs(run_up / exact - 1), 0.05);
    // The wave's tail lies across the open edge at the start, and keeps coming in.
    verifier.at_most(fmt::format("{}: departure from still water at the end (m)", scheme),
                     unrest(trial.simulation, 1), 3e-3);
  }
}

void verify_island_at_rest(Verifier& verifier) {
  struct Row {
    const char* name;
    Quantity quantity;
    Norms paper;
  };
  for (const char* scheme : {"fveg", "hybrid"}) {
    Trial trial = verifier.start(scheme);
    const Trial start = verifier.start(scheme);
    trial.finish();
    verifier.print(fmt::format("\n  {:<12}L-inf     L1        L2       |  the paper", scheme));
    double worst = 0;
    for (const Row& row :
         {Row{"level", Quantity::level, {4.44089e-16, 6.50361e-14, 3.14147e-15}},
          Row{"velocity_x", Quantity::velocity_x, {2.69215e-15, 2.53222e-13, 1.24917e-14}},
          Row{"velocity_y", Quantity::velocity_y, {2.92617e-15, 2.73056e-13, 1.33148e-14}}}) {
      const Norms e = norms_of_difference(trial.simulation.read(row.quantity),
                                          start.simulation.read(row.quantity), start.simulation.grid());
      verifier.print(fmt::format("  {:<12}{:.2e}  {:.2e}  {:.2e} |  {:.2e}  {:.2e}  {:.2e}", row.name,
                                 e.infinity, e.one, e.two, row.paper.infinity, row.paper.one, row.paper.two));
      worst = std::max({worst, e.infinity, e.one, e.two});
    }
    verifier.at_most(fmt::format("{}: greatest of these", scheme), worst, 1e-14);
  }
}

void verify_conical_island(Verifier& verifier) {
  constexpr double still = 0.32;
  constexpr double crest = 0.032;
  for (const char* scheme : {"fveg", "hybrid"}) {
    Trial trial = verifier.start(scheme);
    const Simulation& simulation = trial.simulation;
    // Before anything comes back from the island.
    trial.simulation.run_until(5);
    const double entered = simulation.at(Quantity::max_level, 2, simulation.grid().rows / 2) - still;
    verifier.at_most(fmt::format("{}: relative error of the crest as it enters", scheme),
                     std::abs(entered / crest - 1), 0.03);
    trial.finish();
    verifier.at_most(fmt::format("{}: unrest at the end, over the crest", scheme),
                     unrest(simulation, still) / crest, 0.1);
    verifier.at_most(fmt::format("{}: relative error of the volume", scheme),
                     simulation.volume().relative_error(), 1e-6);
  }
}

}  // namespace shoal
