#include "verify/verifier.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "case/examples.hpp"

namespace shoal {

Norms norms_of_difference(const std::vector<double>& a, const std::vector<double>& b, const Grid& grid) {
  const double area = grid.cell_width * grid.cell_height;
  Norms norms;
  for (std::size_t cell = 0; cell < a.size(); ++cell) {
    const double error = std::abs(a[cell] - b[cell]);
    norms.infinity = std::max(norms.infinity, error);
    norms.one += area * error;
    norms.two += area * error * error;
  }
  norms.two = std::sqrt(norms.two);
  return norms;
}

Verifier::Verifier(std::FILE* out, bool full, std::vector<std::string> overrides)
    : out_(out), full_(full), overrides_(std::move(overrides)) {}

void Verifier::begin(std::string_view name) {
  name_ = name;
  print(fmt::format("\n{}: {}", name, example(name).title));
}

Trial Verifier::start(std::string_view scheme, std::vector<std::string> overrides) const {
  overrides.push_back(fmt::format("numerics.scheme={}", scheme));
  overrides.insert(overrides.end(), overrides_.begin(), overrides_.end());
  const Case input = read_case({name_ + ".toml", overrides, std::string(example(name_).text)});
  return {Simulation(input.setup), input.plan.end};
}

void Verifier::print(const std::string& line) const {
  fmt::print(out_, "{}\n", line);
  std::fflush(out_);
}

void Verifier::at_most(std::string_view what, double value, double bound) {
  check(value <= bound, what, value, "<=", bound);
}
void Verifier::at_least(std::string_view what, double value, double bound) {
  check(value >= bound, what, value, ">=", bound);
}

void Verifier::miss(std::string_view why) {
  ++checks_;
  ++misses_;
  print(fmt::format("  MISS  {}", why));
}

void Verifier::check(bool met, std::string_view what, double value, std::string_view relation, double bound) {
  const std::string line = fmt::format("{:<62}{:>10.4g} {} {:.4g}", what, value, relation, bound);
  if (!met) return miss(line);
  ++checks_;
  print(fmt::format("  ok    {}", line));
}

}  // namespace shoal
