// Boundaries on part of a side and beside nodata, and the sections that measure what passes.
#include <gmock/gmock.h>

#include <cmath>

#include "support/setups.hpp"

namespace shoal::test {
namespace {

double normal_depth_of(double q, double slope) { return std::pow(q * 0.03 / std::sqrt(slope), 0.6); }

/// A channel 100 m by 4 m, with so many cells of nodata around it.
Setup framed_channel(double slope, int margin) {
  Setup setup;
  setup.grid = {100 + 2 * margin, 4 + 2 * margin, 1, 1, -1.0 * margin, -1.0 * margin};
  setup.terrain.bed = sample(setup.grid, [&](double x, double y) {
    return x < 0 || x > 100 || y < 0 || y > 4 ? std::nan("") : slope * (100 - x);
  });
  setup.physics.manning = 0.03;
  setup.boundary.west = {.type = BoundaryType::discharge, .discharge = 4};
  setup.boundary.east.type = BoundaryType::normal_depth;
  return setup;
}

TEST(NormalDepth, HoldsFromInletToOutletAtTheRimAndBesideNodata) {
  for (const int margin : {0, 2}) {
    for (const double slope : {0.002, 0.05}) {
      shoal::Setup setup = framed_channel(slope, margin);
      setup.sections = {{{0, 4}, {0, 0}}, {{30, 5}, {60, -1}}, {{100, 0}, {100, 4}}};
      Simulation simulation(setup);
      simulation.run_until(1200);
      for (const int column : {2, 50, 97}) {
        EXPECT_NEAR(simulation.at(Quantity::depth, column + margin, 1 + margin) / normal_depth_of(1, slope),
                    1, 0.01)
            << margin << ", " << slope << ", " << column;
      }
      const std::vector<Flow> flows = simulation.flows();
      EXPECT_NEAR(flows[0].volume, 4 * 1200, 1e-8);
      EXPECT_NEAR(flows[1].discharge, 4, 1e-3);
      EXPECT_NEAR(-flows[2].volume, simulation.volume().outflow, 1e-8);
    }
  }
}

TEST(NormalDepth, OnASlantedEdgeOfNodataNeitherDamsNorDraws) {
  shoal::Setup setup;
  setup.grid = {90, 20};
  setup.terrain.bed =
      sample(setup.grid, [](double x, double y) { return x + y > 80.2 ? std::nan("") : -0.004 * x; });
  setup.physics.manning = 0.03;
  setup.boundary.west = {.type = BoundaryType::discharge, .discharge = 4};
  setup.boundary.parts = {{Side::east, rectangle(50, 90, -1, 21), {BoundaryType::normal_depth}}};
  Simulation simulation(setup);
  simulation.run_until(600);
  EXPECT_NEAR(simulation.at(Quantity::depth, 60, 10) / normal_depth_of(0.2, 0.004), 1, 0.05);
}

TEST(NormalDepth, OnAStairOfNodataCountsItsTrueLength) {
  shoal::Setup setup;
  setup.grid = {40, 40};
  setup.terrain.bed =
      sample(setup.grid, [](double x, double y) { return x + y > 40.5 ? std::nan("") : -0.001 * (x + y); });
  setup.physics.manning = 0.03;
  setup.rain = {1e-3};
  setup.boundary.parts = {{Side::nodata, {}, {BoundaryType::normal_depth}}};
  Simulation simulation(setup);
  simulation.run_until(400);
  double conveyance = 0;
  for (int column = 0; column < 40; ++column)
    conveyance += std::pow(simulation.at(Quantity::depth, column, 39 - column), 5.0 / 3) * std::sqrt(2);
  EXPECT_NEAR(conveyance * std::sqrt(0.001 * std::sqrt(2)) / 0.03 / (1e-3 * 820), 1, 0.1);
}

TEST(BoundaryParts, ActOnlyWithinTheirPolygonsAndLaterOnesWin) {
  shoal::Setup setup;
  setup.grid = {20, 30};
  setup.physics.manning = 0.03;
  setup.boundary.parts = {
      {Side::west, rectangle(-1, 0.1, 10, 20), {.type = BoundaryType::discharge, .discharge = 2}},
      {Side::west, rectangle(0, 1, 14, 16), {}}};
  setup.sections = {{{0, 20}, {0, 16}}, {{0, 16}, {0, 14}}, {{0, 10}, {0, 0}}};
  Simulation simulation(setup);
  simulation.run_until(20);
  EXPECT_NEAR(simulation.volume().current, 40, 1e-11);
  EXPECT_NEAR(simulation.flows()[0].volume, 20, 1e-11);
  EXPECT_EQ(simulation.flows()[1].volume, 0);
  EXPECT_EQ(simulation.flows()[2].volume, 0);
  EXPECT_NEAR(simulation.at(Quantity::depth, 3, 5), simulation.at(Quantity::depth, 3, 24), 1e-9);
}

TEST(BoundaryParts, BesideNodataLetAWaveInAndItsReflectionOut) {
  shoal::Setup setup = framed_channel(0, 2);
  setup.physics.manning = 0;
  setup.initial.level = 1.0;
  setup.boundary.west = {BoundaryType::wave,
                         Series([](double t) { return 1 + 1e-3 * std::exp(-std::pow((t - 20) / 6, 2)); })};
  setup.boundary.east = {};
  Simulation simulation(setup);
  simulation.run_until(130);
  EXPECT_NEAR(simulation.at(Quantity::max_level, 101, 3), 1.002, 4e-5);
  for (int column = 2; column < 102; ++column)
    ASSERT_NEAR(simulation.at(Quantity::level, column, 3), 1, 2e-5);
}

TEST(BoundaryParts, AllAroundAnIslandOfTerrainFillItToTheirLevel) {
  shoal::Setup setup;
  setup.grid = {24, 24};
  setup.terrain.bed = sample(setup.grid, [](double x, double y) {
    return std::hypot(x - 12, y - 12) > 10 ? std::nan("") : 0.02 * x;
  });
  setup.physics.manning = 0.1;
  setup.boundary.parts = {{Side::nodata, {}, {BoundaryType::level, Series({{0, 0}, {200, 1}})}}};
  Simulation simulation(setup);
  simulation.run_until(1000);
  EXPECT_NEAR(simulation.at(Quantity::level, 12, 12), 1, 2e-3);
  EXPECT_LE(simulation.volume().relative_error(), 1e-13);
}

TEST(BoundaryParts, ThatCannotWorkAreRefused) {
  const auto refused = [](const shoal::Setup& setup, const char* message) {
    EXPECT_THAT([&] { const Simulation simulation(setup); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr(message)));
  };
  refused(framed_channel(0, 0), "the bed does not fall towards boundary.east; give its `slope`");
  shoal::Setup setup = framed_channel(0.01, 0);
  setup.physics.manning = 0;
  refused(setup, "no normal depth without friction");
  setup = framed_channel(0.01, 0);
  setup.boundary.parts = {{Side::north, rectangle(10, 20, 0, 2), {BoundaryType::open}}};
  refused(setup, "boundary.north.within, which covers x = 10 to 20, y = 0 to 2, holds no edge");
}

TEST(SectionLines, AroundAnAreaMeasureExactlyWhatItGains) {
  Random random(3);
  shoal::Setup setup = rough_flood(random, 40);
  const double east = 12;
  const double north = 9 * setup.grid.cell_height;
  setup.sections = {{{3, 0}, {east, 0}, {east, north}, {3, north}, {3, 0}}};
  Simulation simulation(setup);
  const auto held = [&] {
    double sum = 0;
    for (const double h : simulation.read(Quantity::depth, {3, 0, 9, 9}))
      sum += std::isnan(h) ? 0 : h * setup.grid.cell_height;
    return sum;
  };
  const double before = held();
  simulation.run_until(3);
  EXPECT_GT(std::abs(held() - before), 0.1);
  EXPECT_NEAR(simulation.flows()[0].volume, held() - before, 1e-11);
}

}  // namespace
}  // namespace shoal::test
