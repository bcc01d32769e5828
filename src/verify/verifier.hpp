// Runs built-in cases for `shoal verify`, and keeps the score.
#pragma once

#include <cstdio>
#include <string>
#include <string_view>
#include <vector>

#include "case/case.hpp"
#include "shoal/simulation.hpp"

namespace shoal {

/// Area-weighted sums over the whole domain, as in the paper's tables.
struct Norms {
  double infinity = 0, one = 0, two = 0;
};

Norms norms_of_difference(const std::vector<double>& a, const std::vector<double>& b, const Grid& grid);

/// A built-in case, at its start.
struct Trial {
  Simulation simulation;
  double end = 0;

  void finish() { simulation.run_until(end); }
};

class Verifier {
 public:
  /// The overrides apply to every case.
  Verifier(std::FILE* out, bool full, std::vector<std::string> overrides);

  /// Whether to run the finest grids.
  [[nodiscard]] bool full() const { return full_; }
  [[nodiscard]] int checks() const { return checks_; }
  [[nodiscard]] int misses() const { return misses_; }

  /// Names the case that `start` will load.
  void begin(std::string_view name);
  [[nodiscard]] Trial start(std::string_view scheme, std::vector<std::string> overrides = {}) const;

  void print(const std::string& line) const;
  void at_most(std::string_view what, double value, double bound);
  void at_least(std::string_view what, double value, double bound);
  void miss(std::string_view why);

 private:
  void check(bool met, std::string_view what, double value, std::string_view relation, double bound);

  std::FILE* out_;
  bool full_;
  std::vector<std::string> overrides_;
  std::string name_;
  int checks_ = 0;
  int misses_ = 0;
};

}  // namespace shoal
