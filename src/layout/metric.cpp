#include "layout/metric.hpp"

#include <algorithm>
#include <cmath>

namespace shoal {

double coriolis_at(double latitude) {
  constexpr double earths_rotation = 7.292115e-5;
  return 2 * earths_rotation * std::sin(latitude * radians_per_degree);
}

Metric::Metric(const Grid& grid, std::optional<double> coriolis)
    : dx_(grid.cell_width * (grid.on_sphere() ? grid.radius * radians_per_degree : 1)),
      dy_(grid.cell_height * (grid.on_sphere() ? grid.radius * radians_per_degree : 1)),
      least_spacing_(dy_) {
  const auto parallel = [&](double latitude) -> Parallel {
    if (!grid.on_sphere()) return {dx_, 0};
    // A halo may reach past a pole.
    constexpr double highest = 89.5;
    const double angle = std::clamp(latitude, -highest, highest) * radians_per_degree;
    return {dx_ * std::cos(angle), std::tan(angle) / grid.radius};
  };
  const double half_angle = grid.cell_height * radians_per_degree / 2;
  for (int row = -halo; row <= grid.rows + halo; ++row) {
    RowMetric metric = {parallel(grid.y(row)), parallel(grid.south + row * grid.cell_height),
                        coriolis.value_or(grid.on_sphere() ? coriolis_at(grid.y(row)) : 0)};
    if (grid.on_sphere()) metric.centre.dx *= std::sin(half_angle) / half_angle;
    if (row >= 0 && row < grid.rows) least_spacing_ = std::min(least_spacing_, metric.centre.dx);
    rows_.push_back(metric);
  }
}

}  // namespace shoal
