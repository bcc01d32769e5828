#include "forcing/section.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "engine/tile.hpp"

namespace shoal {

Section::Section(std::vector<double> bed, double cell_length, double gravity)
    : bed_(std::move(bed)), sorted_(bed_), cell_length_(cell_length), gravity_(gravity) {
  std::erase(sorted_, wall_bed);
  std::sort(sorted_.begin(), sorted_.end());
}

double Section::level_holding(double depth_sum) const {
  double level = lowest();
  for (std::size_t wet = 1;; ++wet) {
    const auto count = static_cast<double>(wet);
    if (wet == sorted_.size() || level + depth_sum / count <= sorted_[wet]) return level + depth_sum / count;
    depth_sum -= (sorted_[wet] - level) * count;
    level = sorted_[wet];
  }
}

double Section::critical_level(double discharge) const {
  // Σ h^(3/2) is convex in the level, so Newton's method descends to the root from the level at which the
  // lowest cell alone would carry it all.
  const double wanted = std::abs(discharge) / (cell_length_ * std::sqrt(gravity_));
  double depth = std::cbrt(wanted * wanted);
  constexpr int most_steps = 100;
  for (int step = 0; step < most_steps && depth > 0; ++step) {
    double sum = 0;
    double derivative = 0;
    for (const double bed : sorted_) {
      const double h = depth - (bed - lowest());
      if (h <= 0) break;
      sum += h * std::sqrt(h);
      derivative += 1.5 * std::sqrt(h);
    }
    const double change = (sum - wanted) / derivative;
    depth -= change;
    if (change <= 1e-12 * depth) break;
  }
  return lowest() + depth;
}

std::vector<double> Section::share(double discharge, double level) const {
  std::vector<double> q(bed_.size());
  // A trickle may be too shallow to show in the level, and then takes the lowest cells.
  const double depth = std::max(level - lowest(), 1e-30);
  std::transform(bed_.begin(), bed_.end(), q.begin(),
                 [&](double bed) { return std::pow(std::max(1 - (bed - lowest()) / depth, 0.0), 5.0 / 3); });
  const double scale = discharge / (std::accumulate(q.begin(), q.end(), 0.0) * cell_length_);
  for (double& value : q) value *= scale;
  return q;
}

}  // namespace shoal
