// Inflows, rain, infiltration, wind and air pressure.
#include <gmock/gmock.h>

#include <cmath>

#include "support/setups.hpp"

namespace shoal::test {
namespace {

constexpr double millimetre_an_hour = 1e-3 / 3600;

Setup dry_box(int side) {
  Setup setup;
  setup.grid = {side, side};
  setup.physics.manning = 0.03;
  return setup;
}

Setup rainy_plane(double slope, int cells) {
  Setup setup = channel(cells, 100);
  setup.terrain.bed = sample(setup.grid, [&](double x, double) { return slope * (100 - x); });
  setup.physics.manning = 0.03;
  setup.boundary.east.type = BoundaryType::normal_depth;
  setup.rain = {50 * millimetre_an_hour};
  setup.sections = {{{100, 1}, {100, 0}}};
  return setup;
}

TEST(Inflows, DeliverAHydrographExactlyOntoDryLandWithoutAHugeStep) {
  for (const Area& area :
       {rectangle(8, 12, 8, 12), rectangle(10.1, 10.2, 10.1, 10.3), rectangle(-5, 2, 3, 4)}) {
    shoal::Setup setup = dry_box(20);
    setup.inflows = {{.discharge = Series({{500, 0}, {530, 2}, {560, 0}}), .within = area}};
    Simulation simulation(setup);
    simulation.run_until(1000);
    EXPECT_NEAR(simulation.volume().current, 60, 1e-10);
    EXPECT_NEAR(simulation.volume().inflow, 60, 1e-10);
    EXPECT_LE(largest_size(simulation.read(Quantity::max_depth)), 0.6);
  }
}

TEST(Inflows, InTheirHundredsEachCountOnce) {
  shoal::Setup setup = dry_box(150);
  Random random(1);
  for (int k = 0; k < 500; ++k)
    setup.inflows.push_back({random.uniform(0, 150), random.uniform(0, 150), 1e-3});
  Simulation simulation(setup);
  simulation.run_until(10);
  EXPECT_NEAR(simulation.volume().current, 5, 1e-12);
}

TEST(Inflows, BelowZeroPumpNoMoreThanThereIs) {
  shoal::Setup setup = dry_box(5);
  setup.initial.depth = 0.5;
  setup.inflows = {{2.5, 2.5, -0.05}};
  Simulation simulation(setup);
  simulation.run_until(100);
  EXPECT_NEAR(simulation.volume().outflow, 5, 1e-11);
  simulation.run_until(600);
  EXPECT_LE(simulation.volume().current, 0.5);
  EXPECT_LE(simulation.volume().relative_error(), 1e-13);
}

TEST(Inflows, OffTheTerrainAreRefusedWithThePointAndTheExtent) {
  shoal::Setup setup = dry_box(2);
  setup.terrain.bed = Values{std::nan(""), 0, 0, 0};
  for (const auto& [inflow, message] : std::vector<std::pair<Inflow, std::string>>{
           {{3, 1, 1}, "inflow[0] at (3, 1) lies outside the grid, which covers x = 0 to 2, y = 0 to 2"},
           {{0.5, 0.5, 1}, "lies on a nodata cell"},
           {{.discharge = 1, .within = rectangle(5, 6, 0, 1)},
            "x = 5 to 6, y = 0 to 1, lies outside the grid or on nodata"}}) {
    setup.inflows = {inflow};
    EXPECT_THAT([&] { const Simulation simulation(setup); },
                testing::ThrowsMessage<InputError>(testing::HasSubstr(message)));
  }
}

TEST(Rainfall, AShortStormOnADryGridFallsInFull) {
  for (const Series& storm : {Series({{700, 0}, {730, 2e-5}, {760, 0}}),
                              Series([](double t) { return t > 700 && t < 760 ? 1e-5 : 0; })}) {
    shoal::Setup setup = dry_box(10);
    setup.rain = {storm};
    Simulation simulation(setup);
    simulation.run_until(5000);
    EXPECT_NEAR(simulation.volume().current / (100 * 60 * 1e-5), 1, 1e-10);
    EXPECT_NEAR(simulation.at(Quantity::arrival_time, 5, 5), 715, 10);
  }
}

TEST(Rainfall, OnTallBlocksInAClosedBoxIsAllKept) {
  for (const double cfl : {0.3, 0.7}) {
    shoal::Setup setup;
    setup.grid = {12, 12, 5, 5};
    setup.terrain.bed = sample(setup.grid, [](double x, double y) {
      return std::fmod(x, 20) < 10 && std::fmod(y, 20) < 10 ? 10 : 0;
    });
    setup.physics.manning = 0.03;
    setup.numerics.cfl = cfl;
    setup.rain = {50 * millimetre_an_hour};
    Simulation simulation(setup);
    simulation.run_until(3600);
    EXPECT_NEAR(simulation.volume().current, 0.05 * 3600, 1e-10);
    EXPECT_LE(simulation.at(Quantity::depth, 0, 0), 0.005);
    EXPECT_LE(simulation.statistics().max_speed, 1);
  }
}

TEST(Rainfall, OnAPlaneGivesTheKinematicWaveHoweverThinTheFilm) {
  for (const double slope : {0.02, 0.1, 1.0}) {
    const double rain = 100 * millimetre_an_hour;
    shoal::Setup setup = rainy_plane(slope, 200);
    setup.rain = {rain};
    Simulation simulation(setup);
    while (simulation.time() < 1000) {
      const double dt = simulation.step();
      const double midway = simulation.time() - dt / 2;
      const double exact = std::min(std::sqrt(slope) / 0.03 * std::pow(rain * midway, 5.0 / 3), rain * 100);
      ASSERT_NEAR(simulation.flows()[0].discharge / 0.5, exact, 0.03 * rain * 100)
          << slope << " at " << midway;
    }
    EXPECT_NEAR(simulation.flows()[0].discharge / 0.5, rain * 100, 1e-4 * rain * 100);
  }
}

TEST(Rainfall, OnACliffWithoutFrictionRunsNoFasterThanItFalls) {
  shoal::Setup setup = rainy_plane(1, 100);
  setup.physics.manning = 0;
  setup.boundary.east.type = BoundaryType::open;
  setup.wet_depth = 0;
  Simulation simulation(setup);
  simulation.run_until(100);
  EXPECT_LE(simulation.statistics().max_speed, std::sqrt(2 * g * 100));
  EXPECT_LE(simulation.statistics().steps, 5000);
  EXPECT_NEAR(simulation.flows()[0].discharge / (50 * millimetre_an_hour * 100), 1, 0.01);
}

TEST(Rainfall, InFramesFollowsItsTiming) {
  const Grid grid = {4, 1};
  const auto frame = [&](std::size_t k) { return Field(Values{1e-6 * static_cast<double>(k + 1), 0, 0, 0}); };
  for (const auto& [timing, total] : {std::pair{Timing::instant, 10 + 150 + 500 + 270},
                                      {Timing::from, 10 + 100 + 400 + 270},
                                      {Timing::until, 10 + 200 + 600 + 270}}) {
    shoal::Setup setup;
    setup.grid = grid;
    setup.rain = {{{10, 110, 310}, frame, timing}};
    Simulation simulation(setup);
    simulation.run_until(400);
    EXPECT_NEAR(simulation.volume().rain, 1e-6 * total, 1e-16);
  }
}

TEST(Soil, TakesWaterAsGreenAndAmptSay) {
  shoal::Setup setup = dry_box(2);
  setup.initial.depth = 0.1;
  setup.infiltration = {1e-5, 0.2, 0.3};
  Simulation simulation(setup);
  simulation.run_until(1000);
  // With the falling head, dF/dt = K (a F + M) / F.
  const double F = simulation.at(Quantity::infiltrated, 0, 0);
  const double a = 1 - 0.3;
  const double M = (0.2 + 0.1) * 0.3;
  EXPECT_NEAR((F / a - M / (a * a) * std::log(1 + a * F / M)) / 1e-5, 1000, 0.5);
  EXPECT_NEAR(simulation.at(Quantity::depth, 0, 0), 0.1 - F, 1e-15);
}

TEST(Soil, ThatIsFasterThanTheRainStopsASheetWithoutSpeedingItUp) {
  shoal::Setup setup = dry_box(4);
  setup.physics.manning = 0;
  setup.boundary.west.type = setup.boundary.east.type = BoundaryType::periodic;
  setup.initial.depth = 0.01;
  setup.initial.velocity_x = 0.2;
  setup.rain = {1e-5};
  setup.infiltration = {1.1e-4};
  setup.wet_depth = 0;
  Simulation simulation(setup);
  simulation.run_until(50);
  EXPECT_NEAR(simulation.at(Quantity::depth, 0, 0), 0.005, 1e-15);
  simulation.run_until(300);
  EXPECT_EQ(simulation.volume().current, 0);
  EXPECT_LE(simulation.statistics().max_speed, 0.2 + 1e-12);
  EXPECT_NEAR(simulation.volume().infiltration, 16 * (0.01 + 300 * 1e-5), 1e-14);
  EXPECT_NEAR(simulation.at(Quantity::time_wet, 0, 0), 100, 5);
}

TEST(WindStress, SetsUpAClosedLakeAsTheExactSolutionDoes) {
  shoal::Setup setup = channel(50, 5000);
  setup.initial.depth = 2.0;
  setup.physics.manning = 0.03;
  setup.wind = {Series([](double t) { return 20 * std::sin(std::min(t / 30000, 1.0) * M_PI / 2); })};
  Simulation simulation(setup);
  simulation.run_until(40000);
  const double stress = 1.225 * (0.75e-3 + 0.067e-3 * 20) * 20 * 20;
  const double squares =
      std::pow(simulation.at(Quantity::depth, 49, 0), 2) - std::pow(simulation.at(Quantity::depth, 0, 0), 2);
  EXPECT_NEAR(squares / (2 * stress * 4900 / (1025 * g)), 1, 0.01);
}

TEST(AirPressure, HoldsASeaThatHasMadeWayForItAndLiftsOneThatHasNot) {
  shoal::Setup setup = channel(50, 5000);
  Values pressure =
      sample(setup.grid, [](double x, double) { return 1e5 + 2000 * std::cos(M_PI * x / 5000); });
  const Values balanced =
      sample(setup.grid, [](double x, double) { return -2000 * std::cos(M_PI * x / 5000) / (1025 * g); });
  setup.terrain.bed = sample(setup.grid, [](double x, double) { return -20 + 5 * std::sin(x / 300); });
  setup.initial.level = 0.0;
  setup.air.pressure =
      FieldSeries({0, 50000}, [&](std::size_t k) { return k == 0 ? Field(1e5) : Field(pressure); });
  Simulation lifted(setup);
  lifted.run_until(50000);
  EXPECT_LE(largest_difference(lifted.read(Quantity::level), balanced), 0.002);

  setup.initial.level = balanced;
  setup.air.pressure = FieldSeries({0}, [&](std::size_t) { return pressure; });
  Simulation held(setup);
  held.run_until(2000);
  EXPECT_LE(held.statistics().max_speed, 1e-12);
}

}  // namespace
}  // namespace shoal::test
