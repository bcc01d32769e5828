#pragma once

#include <algorithm>
#include <cmath>

namespace shoal {

/// Neumaier's compensated sum, for the volume balance over millions of cells or steps.
struct Sum {
  void add(double term) {
    const double next = sum + term;
    lost += std::abs(sum) >= std::abs(term) ? (sum - next) + term : (term - next) + sum;
    sum = next;
  }
  [[nodiscard]] double value() const { return sum + lost; }

  double sum = 0;
  double lost = 0;
};

/// The run so far. Each tile keeps its own, so that no sum depends on who holds the tile.
struct Totals {
  /// A negative volume flows out.
  void add_inflow(double volume) { (volume > 0 ? inflow : outflow).add(std::abs(volume)); }

  void add(const Totals& other) {
    for (Sum Totals::*term : {&Totals::inflow, &Totals::outflow, &Totals::rain, &Totals::infiltration}) {
      (this->*term).add((other.*term).value());
    }
    fveg_cells += other.fveg_cells;
    wet_cells += other.wet_cells;
    min_depth = std::min(min_depth, other.min_depth);
    max_speed = std::max(max_speed, other.max_speed);
  }

  Sum inflow, outflow, rain, infiltration;  ///< m³
  double fveg_cells = 0;
  double wet_cells = 0;
  double min_depth = HUGE_VAL;
  double max_speed = 0;
};

}  // namespace shoal
