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
  if (function_) {
    const double offset = (to - from) / std::sqrt(12.0);
    return (function_((from + to) / 2 - offset) + function_((from + to) / 2 + offset)) / 2;
  }
  double integral = 0;
  double start = from;
  for (auto point = first_after(points_, from); point != points_.end() && point->first < to; ++point) {
    integral += (point->first - start) * (*this)((start + point->first) / 2);
    start = point->first;
  }
  return (integral + (to - start) * (*this)((start + to) / 2)) / (to - from);
}

}  // namespace shoal
