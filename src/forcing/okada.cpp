#include "forcing/okada.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "layout/metric.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

/// μ / (λ + μ).
constexpr double stiffness_ratio = 0.5;

double depth_of_top(const Fault& fault) {
  const double above = fault.reference == FaultReference::centroid ? fault.width / 2 : 0;
  return fault.depth - above * std::sin(fault.dip * radians_per_degree);
}

/// Okada measures from the lower edge, and on a sphere so does GeoClaw.
Point above_lower_edge(const Fault& fault, const Grid& grid) {
  double down_dip = (fault.reference == FaultReference::top ? 1 : 0.5) * fault.width *
                    std::cos(fault.dip * radians_per_degree);
  if (grid.on_sphere()) down_dip /= grid.radius * radians_per_degree;
  const double narrowing = grid.on_sphere() ? std::cos(fault.y * radians_per_degree) : 1;
  const double strike = fault.strike * radians_per_degree;
  return {fault.x + down_dip * std::cos(strike) / narrowing, fault.y - down_dip * std::sin(strike)};
}

/// In Okada's frame: x along the strike and y to its left, from the point above the centroid.
class Rectangle {
 public:
  Rectangle(const Fault& fault, const Grid& grid)
      : metres_per_degree_(grid.radius * radians_per_degree),
        origin_(above_lower_edge(fault, grid)),
        strike_{std::sin(fault.strike * radians_per_degree), std::cos(fault.strike * radians_per_degree)},
        L_(fault.length),
        W_(fault.width),
        sin_(std::sin(fault.dip * radians_per_degree)),
        cos_(std::cos(fault.dip * radians_per_degree)),
        // A fault that breaks the ground is singular along its trace, so it stops just short.
        d_(std::max(depth_of_top(fault), 1e-6 * W_) + W_ / 2 * sin_),
        U1_(fault.slip * std::cos(fault.rake * radians_per_degree)),
        U2_(fault.slip * std::sin(fault.rake * radians_per_degree)) {}

  /// On a sphere, east is measured along the point's own parallel, whose `narrowing` is the cosine of its
  /// latitude.
  [[nodiscard]] Point project(Point p, double narrowing) const {
    Point offset = {p.x - origin_.x, p.y - origin_.y};
    if (metres_per_degree_ > 0) {
      offset = {(offset.x - 360 * std::round(offset.x / 360)) * narrowing * metres_per_degree_,
                offset.y * metres_per_degree_};
    }
    return {offset.x * strike_.x + offset.y * strike_.y,
            offset.y * strike_.x - offset.x * strike_.y - W_ / 2 * cos_};
  }

  /// Far enough for the fault to be a point, to a hundredth of what is left of its effect.
  [[nodiscard]] bool is_far(Point p, double reach) const {
    const double near = 10 * std::max({L_, W_, reach});
    return p.x * p.x + p.y * p.y > near * near;
  }

  /// Equations 25 and 26, at the four corners.
  [[nodiscard]] double lift(Point at) const {
    const double p = at.y * cos_ + d_ * sin_;
    const double q = at.y * sin_ - d_ * cos_;
    return corner(at.x + L_ / 2, p + W_ / 2, q) - corner(at.x + L_ / 2, p - W_ / 2, q) -
           corner(at.x - L_ / 2, p + W_ / 2, q) + corner(at.x - L_ / 2, p - W_ / 2, q);
  }

  /// Equations 8 and 9.
  [[nodiscard]] double lift_as_point(Point at) const {
    const auto [x, y] = at;
    const double p = y * cos_ + d_ * sin_;
    const double q = y * sin_ - d_ * cos_;
    const double R2 = x * x + y * y + d_ * d_;
    const double R = std::sqrt(R2);
    const double bend = (2 * R + d_) / (R2 * R * (R + d_) * (R + d_));
    const double I4 = -stiffness_ratio * x * y * bend;
    const double I5 = stiffness_ratio * (1 / (R * (R + d_)) - x * x * bend);
    const double core = 3 * d_ * q / (R2 * R2 * R);
    return -L_ * W_ / (2 * std::numbers::pi) *
           (U1_ * (core * x + I4 * sin_) + U2_ * (core * p - I5 * sin_ * cos_));
  }

 private:
  [[nodiscard]] double corner(double xi, double eta, double q) const {
    const double d = eta * sin_ - q * cos_;
    const double R = std::sqrt(xi * xi + eta * eta + q * q);
    const double X = std::sqrt(xi * xi + q * q);
    // These sums would cancel along the fault's continuation.
    const double R_eta = eta >= 0 ? R + eta : X * X / (R - eta);
    const double R_xi = xi >= 0 ? R + xi : (eta * eta + q * q) / (R - xi);
    const bool upright = cos_ < 1e-6;
    const double I4 =
        stiffness_ratio * (upright ? -q / (R + d) : (std::log(R + d) - sin_ * std::log(R_eta)) / cos_);
    const double I5_cos =
        upright || xi == 0
            ? 0
            : 2 * stiffness_ratio *
                  std::atan((eta * (X + q * cos_) + X * (R + X) * sin_) / (xi * (R + X) * cos_));
    const double angle = q == 0 ? 0 : std::atan(xi * eta / (q * R));
    return -(U1_ * (d * q / (R * R_eta) + q * sin_ / R_eta + I4 * sin_) +
             U2_ * (d * q / (R * R_xi) + sin_ * angle - I5_cos * sin_)) /
           (2 * std::numbers::pi);
  }

  double metres_per_degree_;
  Point origin_, strike_;
  double L_, W_, sin_, cos_, d_, U1_, U2_;
};

}  // namespace

void validate(const Fault& fault) {
  const auto require = [](bool holds, const char* key, double value, const char* cure) {
    if (!holds || !std::isfinite(value)) throw InputError(fmt::format("{} is {}; {}", key, value, cure));
  };
  for (const auto& [key, value] :
       {std::pair{"x", fault.x}, {"y", fault.y}, {"strike", fault.strike}, {"rake", fault.rake}}) {
    require(true, key, value, "give a finite number");
  }
  require(fault.length > 0, "length", fault.length, "give a positive length");
  require(fault.width > 0, "width", fault.width, "give a positive length");
  require(fault.dip > 0 && fault.dip <= 90, "dip", fault.dip, "give degrees above 0 and up to 90");
  // Rock breaks long before a strain of 1%, so more is a slip of the unit.
  require(std::abs(fault.slip) <= 0.01 * std::max(fault.length, fault.width), "slip", fault.slip,
          "that is over a hundredth of the fault's size, so check the units of slip, length and width");
  require(depth_of_top(fault) >= -1e-3 * fault.width, "depth", fault.depth,
          "the fault would stand out of the ground, so check its unit and the reference point");
}

std::vector<double> uplift(const std::vector<Fault>& faults, const Grid& grid, const Window& window,
                           const std::vector<double>& blur) {
  std::vector<Rectangle> rectangles;
  rectangles.reserve(faults.size());
  for (const Fault& fault : faults) rectangles.emplace_back(fault, grid);
  const double metres = grid.on_sphere() ? grid.radius * radians_per_degree : 1;
  std::vector<double> lifts(static_cast<std::size_t>(window.columns) * window.rows);
  for (std::size_t k = 0; k < lifts.size(); ++k) {
    const double x = grid.x(window.column + static_cast<int>(k % window.columns));
    const double y = grid.y(window.row + static_cast<int>(k / window.columns));
    // Gauss's three points a side, with the variances of the cell and of the blur together.
    const double spread = blur.empty() ? 0 : blur[k] / metres;
    const double narrowing = grid.on_sphere() ? std::cos(y * radians_per_degree) : 1;
    const double reach_x = std::sqrt(1.8) * std::hypot(grid.cell_width / std::sqrt(12.0), spread / narrowing);
    const double reach_y = std::sqrt(1.8) * std::hypot(grid.cell_height / std::sqrt(12.0), spread);
    constexpr std::array weights = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    const auto narrowing_at = [&](int j) { return std::cos((y + (j - 1) * reach_y) * radians_per_degree); };
    const std::array narrowings = {narrowing_at(0), narrowing, narrowing_at(2)};
    for (const Rectangle& rectangle : rectangles) {
      if (const Point p = rectangle.project({x, y}, narrowing);
          rectangle.is_far(p, std::max(reach_x, reach_y) * metres)) {
        lifts[k] += rectangle.lift_as_point(p);
        continue;
      }
      for (int j = 0; j < 3; ++j) {
        for (int i = 0; i < 3; ++i) {
          const Point node = rectangle.project({x + (i - 1) * reach_x, y + (j - 1) * reach_y}, narrowings[j]);
          lifts[k] += weights[i] * weights[j] * rectangle.lift(node);
        }
      }
    }
  }
  return lifts;
}

}  // namespace shoal
