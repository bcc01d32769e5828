// The cases whose answer is a centred rarefaction, in which c = (2c₀ − x/t) / 3 for water that was at rest.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "verify/checks.hpp"

namespace shoal {
namespace {

constexpr double g = 9.81;

double depth_in_fan(double h0, double speed) {
  const double c0 = std::sqrt(g * h0);
  return std::pow(std::clamp((2 * c0 - speed) / 3, 0.0, c0), 2) / g;
}

/// The greatest fall in depth from cell to cell within three cells of the dam, along the first row.
double jump_near(const Simulation& simulation, double dam) {
  const int column = static_cast<int>(std::lround(dam / simulation.grid().cell_width));
  const std::vector<double> h = simulation.read(Quantity::depth, {column - 3, 0, 6, 1});
  double jump = 0;
  for (std::size_t k = 1; k < h.size(); ++k) jump = std::max(jump, h[k - 1] - h[k]);
  return jump;
}

/// The same in the exact fan, where it is critical.
double exact_fall(const Simulation& simulation, double h0) {
  const double half_cell = simulation.grid().cell_width / (2 * simulation.time());
  return depth_in_fan(h0, -half_cell) - depth_in_fan(h0, half_cell);
}

}  // namespace

void verify_circular_dam_break(Verifier& verifier) {
  for (const char* scheme : {"fveg", "hybrid"}) {
    Trial trial = verifier.start(scheme);
    trial.finish();
    const Grid& grid = trial.simulation.grid();
    const std::vector<double> h = trial.simulation.read(Quantity::depth);
    double asymmetry = 0;
    for (int j = 0; j < grid.rows; ++j) {
      for (int i = 0; i < j; ++i)
        asymmetry = std::max(asymmetry, std::abs(h[grid.index(i, j)] - h[grid.index(j, i)]));
    }
    verifier.at_most(fmt::format("{}: asymmetry about the diagonal (m)", scheme), asymmetry, 1e-10);
    verifier.at_most(fmt::format("{}: greatest depth (m); the paper has 10.269", scheme),
                     *std::max_element(h.begin(), h.end()), 10.3);
    verifier.at_most(fmt::format("{}: fall at the sonic point, over that of a plane fan", scheme),
                     jump_near(trial.simulation, 60) / exact_fall(trial.simulation, 10), 1.5);
  }
}

void verify_sonic_rarefaction(Verifier& verifier) {
  Trial fixed = verifier.start("fveg");
  fixed.finish();
  Trial unfixed = verifier.start("fveg", {"numerics.entropy_fix=false"});
  unfixed.finish();
  Trial hybrid = verifier.start("hybrid", {"numerics.order=2"});
  hybrid.finish();
  const double exact = exact_fall(fixed.simulation, 1);
  verifier.print(fmt::format("  The exact depth falls {:.4f} m a cell at the sonic point.", exact));
  verifier.at_least("fveg, first order, without the fix: jump (m)", jump_near(unfixed.simulation, 0.5),
                    10 * exact);
  verifier.at_most("fveg, first order, with the fix: jump (m)", jump_near(fixed.simulation, 0.5), 3 * exact);
  verifier.at_most("hybrid, second order: jump (m)", jump_near(hybrid.simulation, 0.5), 1.5 * exact);
}

void verify_vacuum_step(Verifier& verifier) {
  for (const char* scheme : {"fveg", "hybrid"}) {
    Trial trial = verifier.start(scheme);
    // East of the parting the bed is flat, and the fan is that of a dam break carried along at 35 m/s.
    constexpr double time = 0.15;
    trial.simulation.run_until(time);
    const Grid& grid = trial.simulation.grid();
    double error = 0;
    double water = 0;
    for (int column = 2 * grid.columns / 3; column < grid.columns; ++column) {
      const double exact = depth_in_fan(10, 35 - (grid.x(column) - 50.0 / 3) / time);
      error += std::abs(trial.simulation.at(Quantity::depth, column, 0) - exact);
      water += exact;
    }
    verifier.at_most(fmt::format("{}: relative L1 error of the eastern fan at 0.15 s", scheme), error / water,
                     0.05);
    trial.finish();
    verifier.at_most(fmt::format("{}: share of the depth left at the parting in the end", scheme),
                     trial.simulation.at(Quantity::depth, 2 * grid.columns / 3, 0) / 10, 0.005);
    verifier.at_most(fmt::format("{}: relative error of the volume", scheme),
                     trial.simulation.volume().relative_error(), 1e-8);
  }
}

}  // namespace shoal
