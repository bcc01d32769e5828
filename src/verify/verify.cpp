#include "verify/verify.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "case/examples.hpp"
#include "shoal/error.hpp"
#include "verify/checks.hpp"

namespace shoal {
namespace {

struct Check {
  std::string_view name;
  void (*run)(Verifier&);
};

/// In the paper's order.
constexpr std::array<Check, 8> checks = {{{"sonic-rarefaction", verify_sonic_rarefaction},
                                          {"circular-dam-break", verify_circular_dam_break},
                                          {"sloping-shore", verify_sloping_shore},
                                          {"vacuum-step", verify_vacuum_step},
                                          {"thacker-curved", verify_thacker_curved},
                                          {"thacker-planar", verify_thacker_planar},
                                          {"island-at-rest", verify_island_at_rest},
                                          {"conical-island", verify_conical_island}}};

const Check& check_of(const std::string& name) {
  const std::string_view known = example(name).name;
  const auto* found =
      std::find_if(checks.begin(), checks.end(), [&](const Check& check) { return check.name == known; });
  if (found == checks.end())
    throw InputError(fmt::format("{} has no known answer; name another case, or none", name));
  return *found;
}

}  // namespace

bool verify(const std::vector<std::string>& names, bool full, const std::vector<std::string>& overrides) {
  std::vector<Check> chosen(checks.begin(), names.empty() ? checks.end() : checks.begin());
  for (const std::string& name : names) chosen.push_back(check_of(name));

  Verifier verifier(stdout, full, overrides);
  verifier.print(
      "The paper: Bollermann, Noelle and Lukáčová-Medvid'ová, Finite Volume Evolution Galerkin Methods for "
      "the\n"
      "Shallow Water Equations with Dry Beds. Errors are those of the depth unless named.");
  for (const Check& check : chosen) {
    verifier.begin(check.name);
    try {
      check.run(verifier);
    } catch (const NumericalError& error) {
      verifier.miss(error.what());
    }
  }
  verifier.print(
      fmt::format("\n{} of {} checks met.", verifier.checks() - verifier.misses(), verifier.checks()));
  return verifier.misses() == 0;
}

}  // namespace shoal
