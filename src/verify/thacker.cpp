// Tables 1 and 2 of the paper. After one period the exact solution is the initial state.
#include <fmt/core.h>

#include <array>
#include <cmath>

#include "verify/checks.hpp"

namespace shoal {
namespace {

constexpr std::array<int, 5> grids = {25, 50, 100, 200, 400};
/// The first grid on which the hybrid has a mark to beat.
constexpr std::size_t first_marked = 2;

using PaperTable = std::array<Norms, grids.size()>;

constexpr PaperTable curved_in_paper = {{{9.8038e-03, 1.4526e-02, 9.2884e-03},
                                         {3.6191e-03, 3.9038e-03, 2.7762e-03},
                                         {1.5252e-03, 1.3127e-03, 9.5937e-04},
                                         {1.1820e-03, 4.6649e-04, 3.8549e-04},
                                         {5.3221e-04, 1.7806e-04, 1.4907e-04}}};
constexpr PaperTable planar_in_paper = {{{3.3855e-02, 4.6507e-02, 2.7148e-02},
                                         {1.7455e-02, 1.8179e-02, 1.1660e-02},
                                         {1.0543e-02, 1.0486e-02, 6.6938e-03},
                                         {8.2376e-03, 8.3640e-03, 5.4658e-03},
                                         {7.1238e-03, 7.8559e-03, 5.1747e-03}}};
/// L1 of Basilisk's saint-venant.h with its own defaults, from 100 cells on.
constexpr std::array<double, 3> planar_in_basilisk = {1.96e-3, 6.90e-4, 2.36e-4};

struct Bowl {
  PaperTable errors{};
  std::size_t rows = 0;
  std::int64_t last_steps = 0;
};

std::string with_orders(const PaperTable& table, std::size_t row) {
  std::string text;
  for (const auto norm : {&Norms::infinity, &Norms::one, &Norms::two}) {
    text += fmt::format(
        "  {:.2e} {:>5}", table[row].*norm,
        row == 0 ? "" : fmt::format("{:.2f}", std::log2(table[row - 1].*norm / table[row].*norm)));
  }
  return text;
}

Bowl refine(const Verifier& verifier, std::string_view scheme, const PaperTable& paper) {
  const std::string columns = "  L-inf    order  L1       order  L2       order";
  verifier.print(
      fmt::format("\n         {:<48} |  {}\n  cells{} |{}", scheme, "the paper", columns, columns));
  Bowl study;
  study.rows = verifier.full() ? grids.size() : grids.size() - 1;
  for (std::size_t row = 0; row < study.rows; ++row) {
    Trial trial = verifier.start(scheme, {fmt::format("grid.cells=[{0}, {0}]", grids[row])});
    const std::vector<double> exact = trial.simulation.read(Quantity::depth);
    trial.finish();
    study.errors[row] =
        norms_of_difference(trial.simulation.read(Quantity::depth), exact, trial.simulation.grid());
    study.last_steps = trial.simulation.statistics().steps;
    verifier.print(
        fmt::format("  {:>5}{} |{}", grids[row], with_orders(study.errors, row), with_orders(paper, row)));
  }
  return study;
}

}  // namespace

void verify_thacker_curved(Verifier& verifier) {
  const Bowl fveg = refine(verifier, "fveg", curved_in_paper);
  for (std::size_t row = 0; row < fveg.rows; ++row) {
    verifier.at_most(fmt::format("fveg: L1 at {} cells, against the paper's + 25%", grids[row]),
                     fveg.errors[row].one, 1.25 * curved_in_paper[row].one);
  }
  const Bowl hybrid = refine(verifier, "hybrid", curved_in_paper);
  for (std::size_t row = first_marked; row < hybrid.rows; ++row) {
    verifier.at_most(fmt::format("hybrid: L1 at {} cells, against half the paper's", grids[row]),
                     hybrid.errors[row].one, curved_in_paper[row].one / 2);
  }
}

void verify_thacker_planar(Verifier& verifier) {
  const Bowl fveg = refine(verifier, "fveg", planar_in_paper);
  for (std::size_t row = 0; row < fveg.rows; ++row) {
    verifier.at_most(fmt::format("fveg: L1 at {} cells, against the paper's", grids[row]),
                     fveg.errors[row].one, planar_in_paper[row].one);
  }
  const Bowl hybrid = refine(verifier, "hybrid", planar_in_paper);
  for (std::size_t row = first_marked; row < hybrid.rows; ++row) {
    verifier.at_most(fmt::format("hybrid: L1 at {} cells, against half Basilisk's", grids[row]),
                     hybrid.errors[row].one, planar_in_basilisk[row - first_marked] / 2);
  }
  const std::size_t last = hybrid.rows - 1;
  verifier.at_least(fmt::format("hybrid: order of L1 from {} to {} cells", grids[last - 1], grids[last]),
                    std::log2(hybrid.errors[last - 1].one / hybrid.errors[last].one), 1.5);
  // Films that outrun the water would shorten the step.
  verifier.at_most(fmt::format("hybrid: steps at {} cells", grids[last]),
                   static_cast<double>(hybrid.last_steps), 1500.0 * grids[last] / 400);
}

}  // namespace shoal
