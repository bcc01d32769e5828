#include "forcing/okada.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "engine/metric.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

/// μ / (λ + μ).
constexpr double stiffness_ratio = 0.5;

using Direction = std::array<double, 3>;

double dot(const Direction& a, const Direction& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/// On a sphere the unit vector to a point, and on a plane its coordinates.
Direction position(const Grid& grid, double x, double y) {
  if (!grid.on_sphere()) return {x, y, 0};
  const double lambda = x * radians_per_degree;
  const double phi = y * radians_per_degree;
  return {std::cos(phi) * std::cos(lambda), std::cos(phi) * std::sin(lambda), std::sin(phi)};
}

double depth_of_top(const Fault& fault) {
  const double above = fault.reference == FaultReference::centroid ? fault.width / 2 : 0;
  return fault.depth - above * std::sin(fault.dip * radians_per_degree);
}

/// In Okada's frame: x along the strike and y to its left, from the point above the centroid.
class Rectangle {
 public:
  Rectangle(const Fault& fault, const Grid& grid)
      : radius_(grid.radius),
        centre_(position(grid, fault.x, fault.y)),
        L_(fault.length),
        W_(fault.width),
        sin_(std::sin(fault.dip * radians_per_degree)),
        cos_(std::cos(fault.dip * radians_per_degree)),
        // A fault that breaks the ground is singular along its trace, so it stops just short.
        d_(std::max(depth_of_top(fault), 1e-6 * W_) + W_ / 2 * sin_),
        shift_(fault.reference == FaultReference::top ? W_ / 2 * cos_ : 0),
        U1_(fault.slip * std::cos(fault.rake * radians_per_degree)),
        U2_(fault.slip * std::sin(fault.rake * radians_per_degree)) {
    const Direction east = grid.on_sphere() ? position(grid, fault.x + 90, 0) : Direction{1, 0, 0};
    const Direction north = grid.on_sphere() ? position(grid, fault.x, fault.y + 90) : Direction{0, 1, 0};
    const double strike = fault.strike * radians_per_degree;
    for (int k = 0; k < 3; ++k) {
      along_[k] = std::sin(strike) * east[k] + std::cos(strike) * north[k];
      left_[k] = std::sin(strike) * north[k] - std::cos(strike) * east[k];
    }
  }

  /// On a sphere, by stereographic projection.
  [[nodiscard]] Point project(const Direction& p) const {
    const Direction offset = {p[0] - centre_[0], p[1] - centre_[1], p[2] - centre_[2]};
    const double scale = radius_ > 0 ? 2 * radius_ / std::max(1 + dot(p, centre_), 1e-6) : 1;
    return {scale * dot(offset, along_), scale * dot(offset, left_) + shift_};
  }

  /// Far enough for the fault to be a point, to a thousandth of what is left of its effect.
  [[nodiscard]] bool is_far(Point p, double cell_size) const {
    const double near = 10 * std::max({L_, W_, cell_size / 2});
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

  double radius_;
  Direction centre_, along_{}, left_{};
  double L_, W_, sin_, cos_, d_, shift_, U1_, U2_;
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

std::vector<double> uplift(const std::vector<Fault>& faults, const Grid& grid, const Window& window) {
  std::vector<Rectangle> rectangles;
  rectangles.reserve(faults.size());
  for (const Fault& fault : faults) rectangles.emplace_back(fault, grid);
  const double cell_size =
      std::max(grid.cell_width, grid.cell_height) * (grid.on_sphere() ? grid.radius * radians_per_degree : 1);
  const double gauss = 1 / std::sqrt(12.0);
  std::vector<double> lifts(static_cast<std::size_t>(window.columns) * window.rows);
  for (std::size_t k = 0; k < lifts.size() && !faults.empty(); ++k) {
    const double x = grid.x(window.column + static_cast<int>(k % window.columns));
    const double y = grid.y(window.row + static_cast<int>(k / window.columns));
    const Direction centre = position(grid, x, y);
    const auto node = [&](double east, double north) {
      return position(grid, x + east * gauss * grid.cell_width, y + north * gauss * grid.cell_height);
    };
    const std::array nodes = {node(-1, -1), node(1, -1), node(-1, 1), node(1, 1)};
    for (const Rectangle& rectangle : rectangles) {
      if (const Point p = rectangle.project(centre); rectangle.is_far(p, cell_size)) {
        lifts[k] += rectangle.lift_as_point(p);
        continue;
      }
      for (const Direction& at : nodes) lifts[k] += rectangle.lift(rectangle.project(at)) / 4;
    }
  }
  return lifts;
}

}  // namespace shoal
