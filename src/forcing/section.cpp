#include "forcing/section.hpp"

#include <algorithm>
#include <cmath>

namespace shoal {

Section::Section(const std::vector<Face>& faces) : faces_(faces.size()) {
  for (std::size_t k = 0; k < faces.size(); ++k) {
    const Face& face = faces[k];
    if (face.section.empty()) strips_.push_back({face.bed, face.length, k, 1});
    for (const Band& band : face.section.bands) {
      const int parts = band.height > 0 ? 6 : 1;
      for (int part = 0; part < parts && band.share > 0; ++part) {
        const double bed = face.bed + face.section.lowest + band.bottom + band.height * (part + 0.5) / parts;
        strips_.push_back({bed, face.length * band.share / parts, k, band.share / parts});
      }
    }
  }
  sorted_ = strips_;
  std::ranges::stable_sort(sorted_, {}, &Strip::bed);
}

double Section::level_holding(double area) const {
  double level = lowest();
  double width = 0;
  for (std::size_t wet = 1;; ++wet) {
    width += sorted_[wet - 1].length;
    if (wet == sorted_.size() || level + area / width <= sorted_[wet].bed) return level + area / width;
    area -= (sorted_[wet].bed - level) * width;
    level = sorted_[wet].bed;
  }
}

double Section::level_passing(double discharge, double factor, double power) const {
  // The sum is convex in the level, so Newton's method descends to the root from the level at which the
  // lowest cell alone would carry it all.
  const double wanted = std::abs(discharge) / factor;
  double depth = std::pow(wanted / sorted_.front().length, 1 / power);
  constexpr int most_steps = 100;
  for (int step = 0; step < most_steps && depth > 0; ++step) {
    double sum = 0;
    double derivative = 0;
    for (const Strip& strip : sorted_) {
      const double h = depth - (strip.bed - lowest());
      if (h <= 0) break;
      const double per_depth = strip.length * std::pow(h, power - 1);
      sum += h * per_depth;
      derivative += power * per_depth;
    }
    const double change = (sum - wanted) / derivative;
    depth -= change;
    if (change <= 1e-12 * depth) break;
  }
  return lowest() + depth;
}

std::vector<double> Section::share(double discharge, double level) const {
  std::vector<double> q(faces_);
  // A trickle may be too shallow to show in the level, and then takes the lowest cells.
  const double depth = std::max(level - lowest(), 1e-30);
  double sum = 0;
  for (const Strip& strip : strips_) {
    const double conveyance = std::pow(std::max(1 - (strip.bed - lowest()) / depth, 0.0), 5.0 / 3);
    q[strip.face] += conveyance * strip.share;
    sum += conveyance * strip.length;
  }
  for (double& value : q) value *= discharge / sum;
  return q;
}

}  // namespace shoal
