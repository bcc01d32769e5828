// The cross-section along a boundary, and how a discharge is shared across it.
#pragma once

#include <vector>

#include "forcing/faces.hpp"

namespace shoal {

class Section {
 public:
  /// There must be at least one face.
  explicit Section(const std::vector<Face>& faces);

  [[nodiscard]] double lowest() const { return sorted_.front().bed; }
  /// The flat level under which the section has this area.
  [[nodiscard]] double level_holding(double area) const;
  /// The flat level at which the discharge (m³/s) passes if each metre carries factor × depth^power.
  [[nodiscard]] double level_passing(double discharge, double factor, double power) const;
  /// m²/s at each face, in proportion to its conveyance h^(5/3) under a flat level above the lowest bed.
  /// Sharing by the cells' own depths would feed any difference between them.
  [[nodiscard]] std::vector<double> share(double discharge, double level) const;

 private:
  struct Strip {
    double bed, length;
    std::size_t face;
    double share;  ///< of the face's length
  };

  std::size_t faces_;
  std::vector<Strip> strips_, sorted_;
};

}  // namespace shoal
