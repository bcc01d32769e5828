// The cross-section along an edge of the domain, and how a discharge is shared across it.
#pragma once

#include <vector>

namespace shoal {

class Section {
 public:
  Section() = default;
  /// The bed of each cell along the edge; walls have wall_bed.
  Section(std::vector<double> bed, double cell_length, double gravity);

  [[nodiscard]] bool closed() const { return sorted_.empty(); }
  [[nodiscard]] double lowest() const { return sorted_.front(); }
  /// The flat level that holds as much water as cells whose depths have this sum.
  [[nodiscard]] double level_holding(double depth_sum) const;
  /// The lowest level at which the discharge (m³/s) can pass without being supercritical.
  [[nodiscard]] double critical_level(double discharge) const;
  /// m²/s in each cell, in proportion to its conveyance h^(5/3) under a flat level above the lowest bed.
  /// Sharing by the cells' own depths would feed any difference between them.
  [[nodiscard]] std::vector<double> share(double discharge, double level) const;

 private:
  std::vector<double> bed_, sorted_;
  double cell_length_ = 0;
  double gravity_ = 0;
};

}  // namespace shoal
