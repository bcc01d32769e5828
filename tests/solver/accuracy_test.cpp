// Against exact solutions and a reference by another method.
#include <gtest/gtest.h>

#include <cmath>

#include "support/smooth_flow.hpp"

namespace shoal::test {
namespace {

double mean_difference(const Values& a, const Values& b) {
  double sum = 0;
  for (std::size_t k = 0; k < a.size(); ++k) sum += std::abs(a[k] - b[k]);
  return sum / static_cast<double>(a.size());
}

double smooth_error(int cells, Scheme scheme, int order, double least_fveg_share) {
  Setup setup = smooth_flow(cells);
  setup.numerics.scheme = scheme;
  setup.numerics.order = order;
  Simulation simulation(setup);
  simulation.run_until(smooth_flow_end);
  EXPECT_GE(simulation.statistics().fveg_share, least_fveg_share);
  return mean_difference(simulation.read(Quantity::depth), smooth_flow_reference(cells));
}

TEST(SmoothFlow, EverySchemeConvergesAtItsOrderAndTheDefaultIsFveg) {
  EXPECT_LE(smooth_error(100, Scheme::hybrid, 2, 0.99), 7e-4);
  for (const Scheme scheme : {Scheme::hybrid, Scheme::fveg, Scheme::muscl}) {
    EXPECT_GE(std::log2(smooth_error(50, scheme, 2, 0) / smooth_error(100, scheme, 2, 0)), 2);
    EXPECT_NEAR(std::log2(smooth_error(50, scheme, 1, 0) / smooth_error(100, scheme, 1, 0)), 1, 0.15);
  }
}

TEST(RectangularCells, CarryAWaveAtTheRightSpeedAlongBothAxes) {
  // A standing wave of small height in a closed basin, after half a period.
  const double kx = M_PI / 8;
  const double ky = M_PI / 3;
  const auto level = [&](double sign) {
    return [=](double x, double y) { return 1 + sign * 1e-5 * std::cos(kx * x) * std::cos(ky * y); };
  };
  for (const Scheme scheme : {Scheme::hybrid, Scheme::fveg, Scheme::muscl}) {
    shoal::Setup setup;
    setup.grid = {40, 60, 0.2, 0.05};
    setup.initial.depth = sample(setup.grid, level(1));
    setup.numerics.scheme = scheme;
    Simulation simulation(setup);
    const double period = 2 * M_PI / std::sqrt(g * (kx * kx + ky * ky));
    simulation.run_until(period / 4);
    EXPECT_LE(largest_difference(simulation.read(Quantity::depth), sample(setup.grid, level(0))), 2e-8);
    simulation.run_until(period / 2);
    EXPECT_LE(largest_difference(simulation.read(Quantity::depth), sample(setup.grid, level(-1))), 2e-8);
  }
}

TEST(Friction, SlowsAUniformFlowAsTheExactSolution) {
  for (const Scheme scheme : {Scheme::hybrid, Scheme::fveg, Scheme::muscl}) {
    shoal::Setup setup;
    setup.grid = {4, 4, 10, 10};
    const Boundary periodic = {BoundaryType::periodic};
    setup.boundary = {periodic, periodic, periodic, periodic};
    setup.initial.depth = 2.0;
    setup.initial.velocity_x = 3.0;
    setup.initial.velocity_y = -4.0;
    setup.physics.manning = 0.03;
    setup.numerics.scheme = scheme;
    Simulation simulation(setup);
    simulation.run_until(100);
    const double factor = 1 / (1 + g * 0.03 * 0.03 * 5 * 100 / std::pow(2, 4.0 / 3));
    EXPECT_NEAR(simulation.at(Quantity::velocity_x, 1, 2), 3 * factor, 1e-5);
    EXPECT_NEAR(simulation.at(Quantity::velocity_y, 1, 2), -4 * factor, 1e-5);
  }
}

TEST(Friction, HoldsManningsSpeedOnASlopeHoweverThinTheWater) {
  constexpr double slope = 0.01;
  constexpr double n = 0.05;
  for (const double depth : {1.0, 1e-2, 1e-4}) {
    shoal::Setup setup = channel(600, 3000);
    setup.terrain.bed = sample(setup.grid, [](double x, double) { return -slope * x; });
    setup.initial.depth = depth;
    setup.physics.manning = n;
    Simulation simulation(setup);
    // Before the walls are felt in the middle.
    for (int step = 0; step < 280; ++step) simulation.step();
    const double normal_speed = std::pow(depth, 2.0 / 3) * std::sqrt(slope) / n;
    EXPECT_NEAR(simulation.at(Quantity::velocity_x, 300, 0) / normal_speed, 1, 1e-4) << depth;
  }
}

TEST(Maxima, ComeFromEveryStepOfRittersDamBreak) {
  shoal::Setup setup = channel(400, 40);
  setup.initial.depth = sample(setup.grid, [](double x, double) { return x < 20 ? 1 : 0; });
  setup.wet_depth = 0.05;
  Simulation simulation(setup);
  simulation.run_until(2);

  const double c = std::sqrt(g);
  const double x = setup.grid.x(260) - 20;
  const double c_front = std::sqrt(g * setup.wet_depth);
  const double depth = std::pow(2 * c - x / 2, 2) / (9 * g);
  EXPECT_NEAR(simulation.at(Quantity::arrival_time, 260, 0), x / (2 * c - 3 * c_front), 0.03);
  EXPECT_NEAR(simulation.at(Quantity::max_speed, 260, 0), 2 * (c - c_front), 0.1);
  EXPECT_NEAR(simulation.at(Quantity::max_depth, 260, 0), depth, 0.003);
  EXPECT_NEAR(simulation.at(Quantity::hazard, 260, 0), depth * (2 * (c + x / 2) / 3 + 0.5), 0.01);
  EXPECT_EQ(simulation.at(Quantity::arrival_time, 10, 0), 0);
  EXPECT_NEAR(simulation.at(Quantity::max_level, 190, 0), 1, 0.01);
  EXPECT_TRUE(std::isnan(simulation.at(Quantity::max_depth, 390, 0)));
}

TEST(Hybrid, StrongStandingJumpStaysStraight) {
  constexpr double froude = 8;
  const double behind = (std::sqrt(1 + 8 * froude * froude) - 1) / 2;
  Random random(1);
  shoal::Setup setup;
  setup.grid = {60, 40};
  setup.boundary.west = setup.boundary.east = {BoundaryType::open};
  setup.initial.depth = sample(setup.grid, [&](double x, double) {
    return x < 30 ? 1 : x > 31 ? behind : (1 + behind) / 2 * (1 + random.uniform(-1e-3, 1e-3));
  });
  setup.initial.discharge_x = froude * std::sqrt(g);
  Simulation simulation(setup);
  for (int step = 0; step < 1500; ++step) simulation.step();
  EXPECT_LE(largest_size(simulation.read(Quantity::velocity_y)), 1e-3);
  EXPECT_NEAR(simulation.at(Quantity::depth, 35, 20), behind, 0.01 * behind);
}

TEST(Hybrid, PuddleInAPitComesToRest) {
  shoal::Setup setup;
  setup.grid = {3, 3};
  setup.terrain.bed = Values{1, 1, 1, 1, 0, 1, 1, 1, 1};
  setup.initial.level = 0.5;
  setup.initial.velocity_x = 2.0;
  Simulation simulation(setup);
  simulation.run_until(10);
  EXPECT_EQ(simulation.at(Quantity::depth, 1, 1), 0.5);
  EXPECT_LE(std::abs(simulation.at(Quantity::velocity_x, 1, 1)), 1e-6);
}

}  // namespace
}  // namespace shoal::test
