#include "shoal/series.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "shoal/error.hpp"

namespace shoal {
namespace {

auto first_after(const std::vector<Series::Point>& points, double time) {
  return std::upper_bound(points.begin(), points.end(), time,
                          [](double t, const Series::Point& point) { return t < point.first; });
}

/// Simpson's rule, halving where the function jumps or bends sharply.
class Quadrature {
 public:
  explicit Quadrature(const std::function<double(double)>& function) : function_(function) {}

  double mean(Series::Point a, Series::Point b) { return mean(a, between(a, b), b, 1); }

 private:
  Series::Point between(Series::Point a, Series::Point b) {
    --budget_;
    const double time = (a.first + b.first) / 2;
    return {time, function_(time)};
  }

  double mean(Series::Point a, Series::Point middle, Series::Point b, double share) {
    const Series::Point left = between(a, middle);
    const Series::Point right = between(middle, b);
    const double coarse = (a.second + b.second + 4 * middle.second) / 6;
    const double fine = (a.second + b.second + 4 * (left.second + right.second) + 2 * middle.second) / 12;
    scale_ = std::max({scale_, std::abs(coarse), std::abs(fine)});
    if (budget_ <= 0 || !(share * std::abs(fine - coarse) > 1e-11 * scale_)) return fine;
    const double first = mean(a, left, middle, share / 2);
    return (first + mean(middle, right, b, share / 2)) / 2;
  }

  const std::function<double(double)>& function_;
  double scale_ = 0;
  int budget_ = 1000;
};

}  // namespace

Series::Series(double constant) : Series(std::vector<Point>{{0, constant}}) {}

Series::Series(std::vector<Point> points) : points_(std::move(points)) {
  if (points_.empty()) throw InputError("a series needs at least one point");
  for (std::size_t k = 0; k < points_.size(); ++k) {
    const auto [time, value] = points_[k];
    if (!std::isfinite(time) || !std::isfinite(value)) {
      throw InputError(
          fmt::format("point {} of the series is ({}, {}); give finite numbers", k + 1, time, value));
    }
    if (k > 0 && time <= points_[k - 1].first) {
      throw InputError(fmt::format("point {} of the series has time {} after {}; times must increase", k + 1,
                                   time, points_[k - 1].first));
    }
  }
}

Series::Series(std::function<double(double)> function) : function_(std::move(function)) {
  if (!function_) throw InputError("a series was given an empty function");
}

double Series::operator()(double time) const {
  if (function_) return function_(time);
  const auto next = first_after(points_, time);
  if (next == points_.begin()) return next->second;
  const auto [t0, v0] = *(next - 1);
  if (next == points_.end()) return v0;
  return v0 + (next->second - v0) * ((time - t0) / (next->first - t0));
}

double Series::maximum(double from, double to) const {
  double result = std::max((*this)(from), (*this)(to));
  if (function_) {
    constexpr int samples = 16;
    for (int k = 1; k < samples; ++k) result = std::max(result, function_(from + (to - from) * k / samples));
  }
  for (auto point = first_after(points_, from); point != points_.end() && point->first < to; ++point) {
    result = std::max(result, point->second);
  }
  return result;
}

double Series::mean(double from, double to) const {
  if (to <= from) return (*this)(from);
  if (function_) return Quadrature(function_).mean({from, function_(from)}, {to, function_(to)});
  double integral = 0;
  double start = from;
  for (auto point = first_after(points_, from); point != points_.end() && point->first < to; ++point) {
    integral += (point->first - start) * (*this)((start + point->first) / 2);
    start = point->first;
  }
  return (integral + (to - start) * (*this)((start + to) / 2)) / (to - from);
}

}  // namespace shoal
