#include <gtest/gtest.h>

#include <cmath>

#include "support/setups.hpp"

namespace shoal::test {
namespace {

constexpr double height = 1e-4;

double pulse(double t) { return height * std::exp(-(t - 4) * (t - 4)); }

double departure(const Simulation& simulation, double level) {
  const Values levels = simulation.read(Quantity::level);
  return largest_difference(levels, Values(levels.size(), level));
}

Setup pulse_channel(int cells) {
  Setup setup = channel(cells, 40);
  setup.initial.level = 1.0;
  setup.boundary.west = {BoundaryType::wave, Series([](double t) { return 1 + pulse(t); })};
  return setup;
}

TEST(Wave, EntersAsGivenToSecondOrder) {
  const auto error = [](int cells) {
    const shoal::Setup setup = pulse_channel(cells);
    Simulation simulation(setup);
    simulation.run_until(8);
    return largest_difference(simulation.read(Quantity::level), sample(setup.grid, [](double x, double) {
                                return 1 + pulse(8 - x / std::sqrt(g));
                              }));
  };
  EXPECT_LE(error(200), 0.01 * height);
  EXPECT_GE(error(100) / error(200), 3);
}

TEST(Wave, LetsItsReflectionOut) {
  Simulation simulation(pulse_channel(200));
  simulation.run_until(40);
  EXPECT_NEAR(simulation.at(Quantity::max_level, 199, 0), 1 + 2 * height, 0.03 * height);
  EXPECT_LE(departure(simulation, 1), 1e-3 * height);
  EXPECT_LE(simulation.volume().relative_error(), 1e-13);
}

TEST(Wave, ThatStartsLateOverDryLandIsNotSteppedOver) {
  shoal::Setup setup = channel(50, 50);
  setup.boundary.west = {BoundaryType::wave,
                         Series([](double t) { return -0.5 + std::exp(-std::pow((t - 700) / 10, 2)); })};
  Simulation simulation(setup);
  simulation.run_until(2000);
  EXPECT_NEAR(simulation.at(Quantity::arrival_time, 0, 0), 700 - 10 * std::sqrt(std::log(2)), 0.5);
  EXPECT_NEAR(simulation.at(Quantity::max_depth, 0, 0), 0.5, 0.05);
}

TEST(Wave, ATideAcrossABeachLeavesNoDrift) {
  shoal::Setup setup;
  setup.grid = {30, 20, 5, 5};
  setup.terrain.bed = sample(setup.grid, [](double, double y) { return 0.04 * y - 3; });
  setup.initial.level = 0.0;
  setup.physics.manning = 0.03;
  setup.boundary.west = {BoundaryType::wave,
                         Series([](double t) { return t < 600 ? 0.1 * std::sin(M_PI * t / 300) : 0; })};
  Simulation simulation(setup);
  simulation.run_until(2000);
  // A wave and its reflection stand at twice its height against the far wall.
  EXPECT_NEAR(simulation.at(Quantity::max_level, 29, 3), 0.2, 0.02);
  EXPECT_NEAR(simulation.at(Quantity::level, 15, 3), 0, 1e-4);
  EXPECT_LE(simulation.volume().relative_error(), 1e-12);
}

TEST(Open, LetsAPulseOutAndLeavesOneAlongItUndisturbed) {
  shoal::Setup setup = pulse_channel(200);
  setup.grid.rows = 8;
  setup.boundary.east = setup.boundary.south = setup.boundary.north = {BoundaryType::open};
  Simulation simulation(setup);
  simulation.run_until(10);
  EXPECT_LE(largest_size(simulation.read(Quantity::velocity_y)), 1e-14);
  simulation.run_until(25);
  EXPECT_LE(departure(simulation, 1), 5e-3 * height);
}

TEST(Open, DoesNotFeedAFlowOnARoughBed) {
  for (unsigned seed = 0; seed < 12; ++seed) {
    Random random(seed);
    shoal::Setup setup = rough_lake(random, 24);
    const Boundary open = {BoundaryType::open};
    setup.boundary = {open, open, open, open};
    setup.initial.level = sample(setup.grid, [&](double, double) { return random.uniform(-1e-6, 1e-6); });
    Simulation simulation(setup);
    const Values before = simulation.read(Quantity::depth);
    simulation.run_until(500);
    EXPECT_LE(largest_difference(simulation.read(Quantity::depth), before), 3e-6) << seed;
  }
}

TEST(Open, DrawsNoWaterFromBeyondDryLand) {
  shoal::Setup setup = channel(100, 100);
  setup.terrain.bed = sample(setup.grid, [](double x, double) { return 0.01 * x; });
  setup.initial.depth = sample(setup.grid, [](double x, double) { return x > 70 && x < 90 ? 1 : 0; });
  setup.boundary.east = {BoundaryType::open};
  Simulation simulation(setup);
  simulation.run_until(300);
  EXPECT_GT(simulation.volume().outflow, 1);
  EXPECT_EQ(simulation.volume().inflow, 0);
}

TEST(Periodic, MakesEveryPlaceAlike) {
  const auto depth_after = [](int shift) {
    shoal::Setup setup;
    setup.grid = {20, 15};
    const Boundary periodic = {BoundaryType::periodic};
    setup.boundary = {periodic, periodic, periodic, periodic};
    setup.initial.depth = sample(setup.grid, [&](double x, double y) {
      return std::fmod(x + shift, 20) < 5 && std::fmod(y + shift, 15) < 7 ? 1 : 0;
    });
    Simulation simulation(setup);
    simulation.run_until(5);
    return sample(setup.grid, [&](double x, double y) {
      return simulation.at(Quantity::depth, (static_cast<int>(x) + 20 - shift) % 20,
                           (static_cast<int>(y) + 15 - shift) % 15);
    });
  };
  EXPECT_EQ(depth_after(0), depth_after(3));
}

TEST(Nodata, IsTheSameWallAsTheDomainsEdge) {
  const auto run = [](int border) {
    shoal::Setup setup;
    setup.grid = {20 + 2 * border, 15 + 2 * border, 1, 1, -1.0 * border, -1.0 * border};
    setup.terrain.bed = sample(
        setup.grid, [](double x, double y) { return x < 0 || x > 20 || y < 0 || y > 15 ? std::nan("") : 0; });
    setup.initial.depth = sample(setup.grid, [](double x, double y) { return x + y < 12 ? 2 : 0.5; });
    setup.numerics.scheme = Scheme::muscl;
    Simulation simulation(setup);
    simulation.run_until(8);
    return simulation.read(Quantity::depth, {border, border, 20, 15});
  };
  EXPECT_LE(largest_difference(run(0), run(130)), 1e-11);
}

TEST(Level, FillsAndEmptiesABasin) {
  shoal::Setup setup = channel(40, 40);
  setup.physics.manning = 0.05;
  setup.terrain.bed = sample(setup.grid, [](double x, double) { return 0.01 * x; });
  setup.boundary.west = {BoundaryType::level, Series([](double t) {
                           return t < 2000 ? -std::cos(M_PI * t / 2000)
                                           : 0.6 + 0.4 * std::cos(M_PI * std::min(t / 2000 - 1, 1.0));
                         })};
  Simulation simulation(setup);
  simulation.run_until(2000);
  EXPECT_LE(departure(simulation, 1), 0.01);
  simulation.run_until(5000);
  EXPECT_NEAR(simulation.at(Quantity::level, 5, 0), 0.2, 1e-3);
  EXPECT_LE(simulation.volume().relative_error(), 1e-12);
}

TEST(Discharge, DeliversAHydrographExactlyOntoDryLand) {
  shoal::Setup setup;
  setup.grid = {30, 11, 2, 1};
  setup.terrain.bed = sample(setup.grid, [](double, double y) { return 0.3 * std::abs(y - 5.5); });
  setup.physics.manning = 0.03;
  setup.boundary.east = {.type = BoundaryType::discharge,
                         .discharge = Series({{100, 0}, {130, 4}, {160, 0}})};
  Simulation simulation(setup);
  simulation.run_until(400);
  EXPECT_NEAR(simulation.volume().current, 120, 1e-9);
  EXPECT_LE(simulation.statistics().max_speed, 4);
  EXPECT_TRUE(std::isnan(simulation.at(Quantity::max_depth, 29, 0)));
}

TEST(Discharge, ReachesNormalDepthInMildAndSteepChannels) {
  for (const double slope : {0.002, 0.05}) {
    const double normal_depth = std::pow(1 * 0.03 / std::sqrt(slope), 0.6);
    shoal::Setup setup = channel(200, 200);
    setup.terrain.bed = sample(setup.grid, [&](double x, double) { return slope * (200 - x); });
    setup.physics.manning = 0.03;
    setup.boundary.west = {.type = BoundaryType::discharge, .discharge = 1};
    setup.boundary.east = {BoundaryType::level, normal_depth};
    Simulation simulation(setup);
    simulation.run_until(1500);
    // A steep channel is entered at the critical depth, and takes some metres to speed up.
    for (const int column : {slope < 0.01 ? 0 : 25, 199}) {
      EXPECT_NEAR(simulation.at(Quantity::depth, column, 0) / normal_depth, 1, 0.01)
          << slope << ", " << column;
    }
    EXPECT_NEAR(simulation.at(Quantity::discharge_x, 100, 0), 1, 1e-4) << slope;
    const double before = simulation.volume().inflow;
    simulation.run_until(1510);
    EXPECT_NEAR(simulation.volume().inflow - before, 10, 1e-10);
  }
}

TEST(Discharge, BelowZeroDrawsWaterOutUntilNoneIsLeft) {
  shoal::Setup setup = channel(20, 20);
  setup.initial.depth = 1.0;
  setup.boundary.west = {.type = BoundaryType::discharge, .discharge = -0.1};
  Simulation simulation(setup);
  simulation.run_until(50);
  EXPECT_NEAR(simulation.volume().outflow, 5, 1e-10);
  simulation.run_until(2000);
  EXPECT_LE(simulation.volume().current, 0.1);
  EXPECT_LE(simulation.volume().relative_error(), 1e-12);
}

}  // namespace
}  // namespace shoal::test
