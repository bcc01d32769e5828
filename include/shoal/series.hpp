#pragma once

#include <functional>
#include <utility>
#include <vector>

namespace shoal {

/// A value that depends on time.
class Series {
 public:
  using Point = std::pair<double, double>;  ///< time (s), value

  Series(double constant = 0);
  /// Linear between the points, and level beyond the ends. Throws InputError unless the times increase.
  explicit Series(std::vector<Point> points);
  /// The function is only ever called from the thread that steps the simulation.
  explicit Series(std::function<double(double)> function);

  [[nodiscard]] double operator()(double time) const;
  /// The greatest value in an interval: exact for points, sampled for a function.
  [[nodiscard]] double maximum(double from, double to) const;
  /// The mean over an interval: exact for points, by adaptive quadrature for a function.
  [[nodiscard]] double mean(double from, double to) const;

 private:
  std::vector<Point> points_;
  std::function<double(double)> function_;
};

}  // namespace shoal
