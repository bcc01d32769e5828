// Rivers, embankments and bores that span only a few cells.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "support/setups.hpp"

namespace shoal::test {
namespace {

/// A function's means over the cells.
Values cell_means(const Grid& grid, const std::function<double(double x, double y)>& f) {
  constexpr int n = 8;
  return sample(grid, [&](double x, double y) {
    double sum = 0;
    for (int k = 0; k < n * n; ++k) {
      const int row = k / n;
      sum +=
          f(x + ((k % n + 0.5) / n - 0.5) * grid.cell_width, y + ((row + 0.5) / n - 0.5) * grid.cell_height);
    }
    return sum / (n * n);
  });
}

/// The depth of a trapezoidal river on 5 m cells, over the exact one. Its axis passes `offset` from a vertex.
double river_depth(double degrees, double offset, Scheme scheme = Scheme::hybrid) {
  constexpr double depth = 1.4;
  constexpr double bottom = 20;
  constexpr double side = 2;
  constexpr double slope = 0.002;
  constexpr double n = 0.035;
  constexpr double length = 700;
  const double discharge = std::sqrt(slope) / n * std::pow(depth, 5.0 / 3) * (bottom + 0.75 * side * depth);
  const double c = std::cos(degrees * M_PI / 180);
  const double s = std::sin(degrees * M_PI / 180);
  const auto along = [&](double x, double y) { return x * c + y * s; };
  const auto aside = [&](double x, double y) { return std::abs(y * c - x * s - offset); };
  const auto at = [&](double a, double b) {
    return Point{a * c - (b + offset) * s, a * s + (b + offset) * c};
  };

  shoal::Setup setup;
  setup.grid = {static_cast<int>(length * c / 5) + 8, static_cast<int>(length * s / 5) + 16, 5, 5, -40, -40};
  setup.terrain.bed = cell_means(setup.grid, [&](double x, double y) {
    return std::max({0.0, (aside(x, y) - bottom / 2) / side, -along(x, y) / side}) - slope * along(x, y);
  });
  setup.initial.level = sample(setup.grid, [&](double x, double y) { return depth - slope * along(x, y); });
  setup.physics.manning = n;
  setup.boundary.east = {BoundaryType::level, -100};
  setup.inflows = {
      {.discharge = discharge, .within = Area{{{{at(5, -8), at(45, -8), at(45, 8), at(5, 8)}}}}}};
  setup.numerics.scheme = scheme;
  setup.threads = 1;
  Simulation simulation(setup);
  simulation.run_until(1200);

  const Values level = simulation.read(Quantity::level);
  const Values distance = sample(setup.grid, along);
  const Values from_axis = sample(setup.grid, aside);
  double sum = 0;
  int cells = 0;
  for (std::size_t k = 0; k < level.size(); ++k) {
    if (std::abs(distance[k] - 150) > 50 || from_axis[k] > 5) continue;
    sum += level[k] + slope * distance[k];
    ++cells;
  }
  return sum / cells / depth;
}

TEST(CoarseRiver, FlowsAtItsNormalDepthAtAnyAngle) {
  for (const double degrees : {0, 10, 20, 30, 37}) EXPECT_NEAR(river_depth(degrees, 0), 1, 0.08) << degrees;
  for (const double offset : {0.0, 1.2, 1.8}) EXPECT_NEAR(river_depth(45, offset), 1, 0.08) << offset;
  EXPECT_NEAR(river_depth(30, 1, Scheme::muscl), 1, 0.08);
}

TEST(CoarseRiver, DoesNotDriveItselfAroundARing) {
  for (const double n : {0.0, 0.02, 0.04}) {
    for (const double speed : {0.5, 1.0}) {
      shoal::Setup setup;
      setup.grid = {30, 30, 5, 5, -74, -76};
      setup.terrain.bed = cell_means(
          setup.grid, [](double x, double y) { return std::max(std::abs(std::hypot(x, y) - 50) - 10, 0.0); });
      setup.initial.level = 1.4;
      setup.initial.velocity_x =
          sample(setup.grid, [&](double x, double y) { return -speed * y / std::hypot(x, y); });
      setup.initial.velocity_y =
          sample(setup.grid, [&](double x, double y) { return speed * x / std::hypot(x, y); });
      setup.physics.manning = n;
      Simulation simulation(setup);
      simulation.run_until(1500 / speed);
      EXPECT_LE(largest_size(simulation.read(Quantity::discharge_x)), 0.3 * 1.4 * speed)
          << n << ", " << speed;
    }
  }
}

/// The discharge over an embankment 2 m high with a crest of four 1 m cells, over that of critical flow.
double overflow(double head, double side, double shift, double degrees = 0) {
  constexpr double crest = 2;
  const double c = std::cos(degrees * M_PI / 180);
  const double s = std::sin(degrees * M_PI / 180);
  const int rows = degrees == 0 ? 1 : 24;
  const auto across = [&](double x, double y) { return (x - shift) * c + y * s; };
  shoal::Setup setup;
  setup.grid = {50, rows, 1, 1, -25, -0.5 * rows};
  setup.terrain.bed = cell_means(setup.grid, [&](double x, double y) {
    return std::clamp(crest - (std::abs(across(x, y)) - 2) / std::max(side, 1e-9), 0.0, crest);
  });
  setup.initial.level =
      sample(setup.grid, [&](double x, double y) { return across(x, y) < 0 ? crest + head : 0; });
  setup.boundary.west = {BoundaryType::level, crest + head};
  setup.boundary.east = {BoundaryType::level, -1};
  setup.sections = {{{22, 0.5 * rows}, {22, -0.5 * rows}}};
  setup.threads = 1;
  Simulation simulation(setup);
  simulation.run_until(150);
  const double before = simulation.flows()[0].volume;
  simulation.run_until(250);
  const double q = (simulation.flows()[0].volume - before) / (100.0 * rows);
  // Only the approach across the crest adds to the head.
  const double energy = head + std::pow(q * c / (crest + head), 2) / (2 * g);
  return q * c / (std::sqrt(g) * std::pow(2 * energy / 3, 1.5));
}

TEST(Embankment, PassesCriticalFlow) {
  for (const double head : {0.1, 0.5, 1.5}) {
    EXPECT_NEAR(overflow(head, 0, 0), 1, 0.01) << head;
    for (const double side : {0, 1, 2, 5}) {
      for (const double shift : {0.0, 0.4})
        EXPECT_NEAR(overflow(head, side, shift), 1, 0.07) << head << ", " << side << ", " << shift;
    }
  }
}

TEST(Embankment, PassesItAtAnAngleToTheGrid) {
  for (const double side : {0, 2}) EXPECT_NEAR(overflow(0.5, side, 0, 30), 1, 0.07) << side;
}

/// The depth between the fan and the bore of a dam break into 1 m of water (Stoker).
double middle_depth(double upstream) {
  double low = 1;
  double high = upstream;
  for (int k = 0; k < 60; ++k) {
    const double h = (low + high) / 2;
    (2 * (std::sqrt(upstream) - std::sqrt(h)) > (h - 1) * std::sqrt((h + 1) / (2 * h)) ? low : high) = h;
  }
  return low;
}

/// How far the crest behind that bore passes the middle depth, over the bore's height.
double overshoot(double upstream, int cells, double degrees) {
  const double c = std::cos(degrees * M_PI / 180);
  const double s = std::sin(degrees * M_PI / 180);
  const int rows = degrees == 0 ? 1 : cells;
  shoal::Setup setup;
  setup.grid = {cells, rows, 1, 1, -0.5 * cells, -0.5 * rows};
  setup.initial.level =
      cell_means(setup.grid, [&](double x, double y) { return x * c + y * s < 0 ? upstream : 1; });
  Simulation simulation(setup);
  const double run = (degrees == 0 ? 0.45 : 0.27) * cells;
  simulation.run_until(run / std::sqrt(g * upstream));

  const Values depth = simulation.read(Quantity::depth);
  // Clear of the fan, and of what the walls send back.
  const Values seen = sample(
      setup.grid, [&](double x, double y) { return x * c + y * s > run / 2 && std::abs(y * c - x * s) < 8; });
  double crest = 0;
  for (std::size_t k = 0; k < depth.size(); ++k) crest = std::max(crest, seen[k] * depth[k]);
  return (crest - 1) / (middle_depth(upstream) - 1) - 1;
}

TEST(Bore, DoesNotRingAtAnyHeight) {
  for (const double upstream : {1.002, 1.02, 1.1, 1.2, 1.4, 2.0, 5.0}) {
    for (const int cells : {100, 1000})
      EXPECT_NEAR(overshoot(upstream, cells, 0), 0, 0.03) << upstream << ", " << cells;
  }
}

TEST(Bore, DoesNotRingAtAnAngleToTheGrid) {
  for (const double upstream : {1.002, 1.2}) {
    for (const double degrees : {25, 45})
      EXPECT_NEAR(overshoot(upstream, 160, degrees), 0, 0.03) << upstream << ", " << degrees;
  }
}

}  // namespace
}  // namespace shoal::test
