#include <gmock/gmock.h>

#include <cmath>

#include "support/setups.hpp"

namespace shoal::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

Setup pond() {
  Setup setup;
  setup.grid = {4, 3, 2, 1, 100, 200};
  setup.initial.depth = 1.0;
  return setup;
}

Values ones_but(std::size_t cell, double value) {
  Values values(12, 1);
  values[cell] = value;
  return values;
}

TEST(Api, RefusesABadSetupAndNamesTheCause) {
  const std::vector<std::pair<std::function<void(shoal::Setup&)>, std::string>> faults = {
      {[](auto& s) { s.grid.columns = 0; }, "grid.columns is 0"},
      {[](auto& s) { s.grid.cell_height = -1; }, "grid.cell_height is -1"},
      {[](auto& s) { s.terrain.bed = Values(5); }, "terrain.bed has 5 values"},
      {[](auto& s) { s.terrain.bed = Values(); }, "terrain.bed has 0 values"},
      {[](auto& s) { s.terrain.bed = ones_but(0, -3.4e38); }, "terrain.bed is -3.4e+38"},
      {[](auto& s) { s.terrain.bed = std::nan(""); }, "nodata in every cell"},
      {[](auto& s) { s.initial.depth = ones_but(6, std::nan("")); },
       "initial.depth is nan at x = 105, y = 201.5 (column 2, row 1)"},
      {[](auto& s) { s.initial.depth = -1.0; }, "initial.depth is -1"},
      {[](auto& s) { s.initial.level = 1.0; }, "initial.level and initial.depth"},
      {[](auto& s) { s.initial.velocity_y = HUGE_VAL; }, "initial.velocity_y is inf"},
      {[](auto& s) { s.physics.gravity = 0; }, "physics.gravity is 0"},
      {[](auto& s) { s.physics.manning = -0.1; }, "physics.manning is -0.1"},
      {[](auto& s) { s.boundary.north.type = BoundaryType::periodic; }, "boundary.south and boundary.north"},
      {[](auto& s) { s.numerics.order = 3; }, "numerics.order is 3"},
      {[](auto& s) { s.numerics.cfl = std::nan(""); }, "numerics.cfl is nan"},
      {[](auto& s) { s.threads = -1; }, "threads is -1"},
  };
  for (const auto& [spoil, message] : faults) {
    shoal::Setup setup = pond();
    spoil(setup);
    EXPECT_THAT([&] { const Simulation simulation(setup); }, ThrowsMessage<InputError>(HasSubstr(message)));
  }
}

TEST(Api, ReportsAnAbsurdStateAtOnceWithItsCellAndTime) {
  shoal::Setup setup = pond();
  setup.initial.depth = ones_but(7, 1e30);
  Simulation simulation(setup);
  const auto placed = [](const NumericalError& e) {
    return e.column() == 3 && e.row() == 1 && e.time() == 0;
  };
  EXPECT_THAT([&] { simulation.run_until(1); }, testing::Throws<NumericalError>(testing::Truly(placed)));
  EXPECT_THAT([&] { simulation.step(); }, ThrowsMessage<NumericalError>(HasSubstr("x = 107, y = 201.5")));
  EXPECT_EQ(simulation.at(Quantity::depth, 3, 1), 1e30);
}

TEST(Api, StepsByTheCflNumberAndLandsExactly) {
  shoal::Setup setup = pond();
  setup.numerics.cfl = 0.4;
  Simulation simulation(setup);
  EXPECT_DOUBLE_EQ(simulation.next_step(10), 0.4 / std::sqrt(g));
  EXPECT_DOUBLE_EQ(simulation.step(), 0.4 / std::sqrt(g));
  simulation.run_until(0.3);
  EXPECT_EQ(simulation.time(), 0.3);
  EXPECT_EQ(simulation.step(0.3), 0);
  EXPECT_EQ(simulation.statistics().steps, 3);
  EXPECT_THROW(simulation.run_until(0.2), InputError);
  EXPECT_THROW(simulation.run_until(HUGE_VAL), InputError);
}

TEST(Api, CountsTheStepsThatEachCellLimits) {
  shoal::Setup setup = pond();
  setup.initial = {};
  setup.initial.level = 2.0;
  setup.terrain.bed = ones_but(6, -5);
  Simulation simulation(setup);
  for (int step = 0; step < 7; ++step) simulation.step();
  simulation.step(simulation.time() + 1e-6);
  EXPECT_EQ(simulation.read(Quantity::limiting_steps), (Values{0, 0, 0, 0, 0, 0, 7, 0, 0, 0, 0, 0}));
}

TEST(Api, CrossesADryGridInOneStep) {
  shoal::Setup setup = pond();
  setup.initial.depth.reset();
  Simulation simulation(setup);
  simulation.run_until(1e6);
  EXPECT_EQ(simulation.statistics().steps, 1);
  EXPECT_EQ(simulation.step(), 1);
  EXPECT_EQ(simulation.volume().relative_error(), 0);
}

TEST(Api, ReadsWhatItWasGivenAcrossTiles) {
  shoal::Setup setup;
  setup.grid = {247, 130};
  setup.terrain.bed =
      sample(setup.grid, [](double x, double y) { return x < 125 && y < 100 ? std::nan("") : x + 1000 * y; });
  setup.initial.depth = 2.0;
  setup.initial.discharge_x = 3.0;
  const Simulation simulation(setup);
  EXPECT_EQ(largest_difference(simulation.read(Quantity::bed), setup.terrain.bed.values()), 0);
  EXPECT_EQ(simulation.read(Quantity::level, {245, 128, 2, 2}),
            (Values{128747.5, 128748.5, 129747.5, 129748.5}));
  EXPECT_EQ(simulation.at(Quantity::velocity_x, 200, 5), 1.5);
  EXPECT_TRUE(std::isnan(simulation.at(Quantity::depth, 0, 0)));
  EXPECT_EQ(simulation.volume().initial, 2 * (247 * 130 - 125 * 100));
  EXPECT_THROW((void)simulation.at(Quantity::depth, 247, 0), InputError);
}

TEST(Api, HoldsALargeGridInUnderSeventyBytesACell) {
  shoal::Setup setup = pond();
  setup.grid = {1000, 1000};
  EXPECT_LE(Simulation(setup).statistics().memory, 70 * setup.grid.cells());
}

TEST(Series, IsLinearBetweenPointsAndLevelBeyond) {
  const Series series({{1, 2}, {3, 6}, {4, 0}});
  EXPECT_EQ((Values{series(0), series(2), series(3.5), series(9)}), (Values{2, 4, 3, 0}));
  EXPECT_EQ(series.maximum(2, 3.5), 6);
  EXPECT_DOUBLE_EQ(series.mean(0, 5), (2 + 8 + 3) / 5.0);
  EXPECT_DOUBLE_EQ(Series([](double t) { return t * t * t; }).mean(0, 2), 2);
  EXPECT_THROW(Series({{1, 2}, {1, 3}}), InputError);
}

}  // namespace
}  // namespace shoal::test
