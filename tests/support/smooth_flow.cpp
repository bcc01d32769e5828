#include "support/smooth_flow.hpp"

#include <array>
#include <cmath>
#include <numbers>
#include <valarray>

namespace shoal::test {
namespace {

constexpr int points = 200;

/// Values at (i, j) / points.
using Nodes = std::valarray<double>;
using State = std::array<Nodes, 3>;

int node(int i, int j) { return (j + points) % points * points + (i + points) % points; }

Nodes at_nodes(double (*f)(double X, double Y)) {
  constexpr double step = 2 * std::numbers::pi / points;
  Nodes values(std::size_t{points} * points);
  for (int j = 0; j < points; ++j) {
    for (int i = 0; i < points; ++i) values[node(i, j)] = f(i * step, j * step);
  }
  return values;
}

Nodes bed() {
  return at_nodes([](double X, double Y) { return std::sin(X) + std::cos(Y); });
}

State start() {
  return {at_nodes([](double X, double Y) { return 10 + std::exp(std::sin(X)) * std::cos(Y); }),
          at_nodes([](double X, double Y) { return std::sin(std::cos(X)) * std::sin(Y); }),
          at_nodes([](double X, double Y) { return std::cos(X) * std::cos(std::sin(Y)); })};
}

Nodes derivative(const Nodes& f, int di, int dj) {
  constexpr std::array<double, 4> weights = {4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
  Nodes result(f.size());
  for (int k = 1; k <= 4; ++k) {
    for (int j = 0; j < points; ++j) {
      const double* ahead = &f[node(0, j + k * dj)];
      const double* behind = &f[node(0, j - k * dj)];
      for (int i = 0, right = k * di, left = node(-k * di, 0); i < points; ++i) {
        result[j * points + i] += points * weights[k - 1] * (ahead[right] - behind[left]);
        right = right + 1 < points ? right + 1 : 0;
        left = left + 1 < points ? left + 1 : 0;
      }
    }
  }
  return result;
}

State rate(const State& s, const Nodes& b) {
  const auto& [h, p, q] = s;
  const auto divergence = [](const Nodes& x, const Nodes& y) -> Nodes {
    return derivative(x, 1, 0) + derivative(y, 0, 1);
  };
  return {-divergence(p, q), -divergence(p * p / h, p * q / h) - g * h * derivative(h + b, 1, 0),
          -divergence(p * q / h, q * q / h) - g * h * derivative(h + b, 0, 1)};
}

State moved(const State& s, double dt, const State& k) {
  return {s[0] + dt * k[0], s[1] + dt * k[1], s[2] + dt * k[2]};
}

/// By Simpson's rule on pairs of intervals.
Values cell_means(const Nodes& f, int cells) {
  const int span = points / cells;
  const auto weight = [&](int k) { return (k == 0 || k == span ? 1.0 : 2 + 2 * (k % 2)) / (3 * span); };
  return sample({cells, cells}, [&](double x, double y) {
    double sum = 0;
    for (int j = 0; j <= span; ++j) {
      for (int i = 0; i <= span; ++i) {
        sum +=
            weight(i) * weight(j) * f[node(static_cast<int>(x) * span + i, static_cast<int>(y) * span + j)];
      }
    }
    return sum;
  });
}

Nodes final_depth() {
  constexpr int steps = 160;
  constexpr double dt = smooth_flow_end / steps;
  const Nodes b = bed();
  State s = start();
  for (int step = 0; step < steps; ++step) {
    const State k1 = rate(s, b);
    const State k2 = rate(moved(s, dt / 2, k1), b);
    const State k3 = rate(moved(s, dt / 2, k2), b);
    const State k4 = rate(moved(s, dt, k3), b);
    s = moved(moved(moved(moved(s, dt / 6, k1), dt / 3, k2), dt / 3, k3), dt / 6, k4);
  }
  return s[0];
}

}  // namespace

Setup smooth_flow(int cells) {
  Setup setup;
  setup.grid = {cells, cells, 1.0 / cells, 1.0 / cells};
  const State s = start();
  setup.terrain.bed = cell_means(bed(), cells);
  setup.initial.depth = cell_means(s[0], cells);
  setup.initial.discharge_x = cell_means(s[1], cells);
  setup.initial.discharge_y = cell_means(s[2], cells);
  const Boundary periodic = {BoundaryType::periodic};
  setup.boundary = {periodic, periodic, periodic, periodic};
  return setup;
}

Values smooth_flow_reference(int cells) {
  static const Nodes depth = final_depth();
  return cell_means(depth, cells);
}

}  // namespace shoal::test
