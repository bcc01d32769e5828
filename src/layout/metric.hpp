// The sizes of cells in metres. On a sphere they depend on the row.
#pragma once

#include <numbers>
#include <optional>
#include <vector>

#include "layout/plane.hpp"

namespace shoal {

constexpr double radians_per_degree = std::numbers::pi / 180;

/// A line of constant y.
struct Parallel {
  double dx = 0;         ///< the width of a cell along it
  double curvature = 0;  ///< tan(latitude) / radius
};

struct RowMetric {
  Parallel centre;  ///< its `dx` times the cell's height is the exact area
  Parallel south;
  double coriolis = 0;
};

/// The Earth's Coriolis parameter (1/s).
double coriolis_at(double latitude);

class Metric {
 public:
  /// Without a Coriolis parameter, a sphere turns as the Earth does.
  Metric(const Grid& grid, std::optional<double> coriolis);

  /// The row may lie in a halo.
  [[nodiscard]] const RowMetric& operator[](int row) const { return rows_[row + halo]; }
  /// On a sphere, at the equator.
  [[nodiscard]] double dx() const { return dx_; }
  [[nodiscard]] double dy() const { return dy_; }
  [[nodiscard]] double area(int row) const { return (*this)[row].centre.dx * dy_; }
  /// The shortest side of any cell.
  [[nodiscard]] double least_spacing() const { return least_spacing_; }

 private:
  double dx_, dy_, least_spacing_;
  std::vector<RowMetric> rows_;
};

}  // namespace shoal
