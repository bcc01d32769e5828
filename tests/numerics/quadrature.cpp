#include "numerics/quadrature.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

namespace shoal::test {
namespace {

constexpr double pi = std::numbers::pi;

const Polynomial& piece_at(const FieldData& field, double x, double y) {
  return field[(x > 0 ? 1 : 0) + (y > 0 ? 2 : 0)];
}

double value_at(const FieldData& field, double x, double y) {
  const Polynomial& p = piece_at(field, x, y);
  return p.f + p.fx * x + p.fy * y + p.fxy * x * y;
}

/// The angles at which an integrand jumps or kinks, in order.
std::vector<double> breaks(const PointData& p) {
  std::vector<double> angles = {0, pi / 2, pi, 3 * pi / 2, 2 * pi};
  if (const double a = p.u_bar / p.c_bar; std::abs(a) < 1)
    angles.insert(angles.end(), {std::acos(a), 2 * pi - std::acos(a)});
  if (const double b = p.v_bar / p.c_bar; std::abs(b) < 1) {
    angles.insert(angles.end(), {std::fmod(std::asin(b) + 2 * pi, 2 * pi), pi - std::asin(b)});
  }
  std::sort(angles.begin(), angles.end());
  return angles;
}

std::array<double, 4> integrands(const PointData& p, double theta) {
  const double c = std::cos(theta);
  const double s = std::sin(theta);
  const double x = p.tau * (p.c_bar * c - p.u_bar);
  const double y = p.tau * (p.c_bar * s - p.v_bar);
  const double H = value_at(p.fields[0], x, y);
  const double u = value_at(p.fields[1], x, y);
  const double v = value_at(p.fields[2], x, y);
  const double dH = piece_at(p.fields[0], x, y).delta;
  const double du = piece_at(p.fields[1], x, y).delta;
  const double dv = piece_at(p.fields[2], x, y).delta;
  const Polynomial& b = piece_at(p.fields[3], x, y);
  const double sgn_c = std::copysign(1, c);
  const double sgn_s = std::copysign(1, s);
  const double k = p.c_bar / p.g;
  const double bed = p.tau * (p.u_bar * (b.fx + b.fxy * y) + p.v_bar * (b.fy + b.fxy * x));
  return {H / 4 - k / pi * (u * c + v * s) + (bed + dH - k * (du * sgn_c + dv * sgn_s)) / (2 * pi),
          -H * c / (k * pi) + (u * (3 * c * c - 1) + 3 * v * s * c) / 4 +
              (-dH * sgn_c / k + du * (c * c + 0.5) + dv * s * c) / (2 * pi),
          -H * s / (k * pi) + (v * (3 * s * s - 1) + 3 * u * s * c) / 4 +
              (-dH * sgn_s / k + dv * (s * s + 0.5) + du * s * c) / (2 * pi),
          b.delta / (2 * pi)};
}

/// A centre on a grid line takes the mean of both sides.
double centre_value(const PointData& p, const FieldData& field) {
  constexpr double nudge = 1e-300;
  const double x = -p.tau * p.u_bar;
  const double y = -p.tau * p.v_bar;
  return (value_at(field, x + nudge, y + nudge) + value_at(field, x - nudge, y - nudge)) / 2;
}

}  // namespace

std::array<double, 4> integrate_operator(const PointData& p) {
  constexpr std::array<std::array<double, 2>, 5> gauss = {{{-0.906179845938664, 0.23692688505618908},
                                                           {-0.5384693101056831, 0.47862867049936647},
                                                           {0, 128.0 / 225},
                                                           {0.5384693101056831, 0.47862867049936647},
                                                           {0.906179845938664, 0.23692688505618908}}};
  constexpr int panels = 16;
  std::array<double, 4> sum = {(1 - pi / 2) * centre_value(p, p.fields[0]),
                               (1 - pi / 4) * centre_value(p, p.fields[1]),
                               (1 - pi / 4) * centre_value(p, p.fields[2]), p.fields[3][0].f};
  const std::vector<double> angles = breaks(p);
  for (std::size_t arc = 1; arc < angles.size(); ++arc) {
    const double half = (angles[arc] - angles[arc - 1]) / (2 * panels);
    for (int panel = 0; panel < panels; ++panel) {
      for (const auto& [node, weight] : gauss) {
        const auto f = integrands(p, angles[arc - 1] + half * (2 * panel + 1 + node));
        for (int k = 0; k < 4; ++k) sum[k] += half * weight * f[k];
      }
    }
  }
  return sum;
}

}  // namespace shoal::test
