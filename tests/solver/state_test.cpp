// The maps of times and hazard, and changes to the state between steps.
#include <gmock/gmock.h>

#include <cmath>

#include "support/properties.hpp"

namespace shoal::test {
namespace {

TEST(Maps, TimeTheArrivalThePeakAndEachSpellOfWetness) {
  shoal::Setup setup = channel(1, 0.1);
  setup.wet_depth = 0.01;
  // 2 cm come and go, twice, and the second time 1 cm more comes.
  setup.inflows = {
      {0.05, 0.05, Series([](double t) { return 1e-5 * (t < 20 || (t > 40 && t < 70) ? 1 : -1); })}};
  Simulation simulation(setup);
  simulation.run_until(120);
  EXPECT_NEAR(simulation.at(Quantity::arrival_time, 0, 0), 10, 0.3);
  EXPECT_NEAR(simulation.at(Quantity::peak_time, 0, 0), 70, 0.3);
  EXPECT_NEAR(simulation.at(Quantity::time_wet, 0, 0), 20 + 40, 0.6);
}

TEST(Maps, TimeAWaveAtSeaByItsRise) {
  shoal::Setup setup = channel(200, 2000);
  setup.initial.level = 10.0;
  setup.boundary.west = {BoundaryType::wave, Series({{0, 10}, {40, 10.02}})};
  setup.arrival_rise = 0.01;
  Simulation simulation(setup);
  simulation.run_until(150);
  EXPECT_NEAR(simulation.at(Quantity::arrival_time, 100, 0), 20 + 1005 / std::sqrt(10 * g), 1);
  EXPECT_TRUE(std::isnan(simulation.at(Quantity::arrival_time, 199, 0)));
  EXPECT_NEAR(simulation.at(Quantity::time_wet, 199, 0), 150, 1e-9);
}

TEST(Maps, RateTheHazardAsDefraDoes) {
  shoal::Setup setup = channel(4, 4);
  setup.initial.depth = Values{0.2, 0.5, 1, 0.2};
  setup.initial.velocity_x = Values{1, 1, 1, 3};
  const auto rating = [&](Debris land) {
    setup.debris = land;
    return Simulation(setup).read(Quantity::hazard);
  };
  EXPECT_LE(largest_difference(rating(Debris::none), {0.3, 0.75, 1.5, 0.7}), 1e-6);
  EXPECT_LE(largest_difference(rating(Debris::pasture), {0.3, 0.75, 2, 1.2}), 1e-6);
  EXPECT_LE(largest_difference(rating(Debris::woodland), {0.3, 1.25, 2.5, 1.7}), 1e-6);
  EXPECT_LE(largest_difference(rating(Debris::urban), {0.3, 1.75, 2.5, 1.7}), 1e-6);
}

TEST(Writing, WhatWasReadChangesNoBit) {
  Random random(5);
  const shoal::Setup setup = rough_flood(random, 40);
  Simulation plain(setup);
  Simulation written(setup);
  for (int step = 0; step < 20; ++step) {
    plain.step();
    written.step();
    for (const Quantity quantity : {Quantity::bed, Quantity::level, Quantity::velocity_x})
      written.write(quantity, written.read(quantity));
  }
  EXPECT_EQ(largest_difference(written.read(Quantity::depth), plain.read(Quantity::depth)), 0);
}

TEST(Writing, ABreachInASleepingDamGivesTheDamBreak) {
  shoal::Setup setup = channel(400, 400);
  setup.numerics.scheme = Scheme::muscl;
  setup.initial.depth = sample(setup.grid, [](double x, double) { return x < 244 ? 1 : 0; });
  setup.boundary.east.type = BoundaryType::open;
  Simulation broken(setup);
  broken.run_until(40);

  setup.terrain.bed = sample(setup.grid, [](double x, double) { return x < 244 ? 0 : 5; });
  Simulation breached(setup);
  breached.run_until(100);
  breached.write(Quantity::bed, Values(156, 0), {244, 0, 156, 1});
  breached.run_until(140);
  EXPECT_LE(largest_difference(breached.read(Quantity::depth), broken.read(Quantity::depth)), 1e-11);
  EXPECT_GT(breached.volume().outflow, 0.01);
}

TEST(Writing, KeepsTheBalanceAndTheHighestLevel) {
  shoal::Setup setup = channel(4, 4);
  setup.initial.level = 1.0;
  Simulation simulation(setup);
  simulation.write(Quantity::level, Values(4, 1.5));
  simulation.write(Quantity::bed, Values(4, -2));
  simulation.set_rain(0.01);
  simulation.run_until(10);
  EXPECT_NEAR(simulation.at(Quantity::level, 0, 0), -0.4, 1e-14);
  EXPECT_EQ(simulation.at(Quantity::max_level, 0, 0), 1.5);
  EXPECT_EQ(simulation.volume().inflow, 2);
  EXPECT_LE(simulation.volume().relative_error(), 1e-14);
}

TEST(Writing, NonsenseIsRefusedAtOnceWithCellAndTimeAndChangesNothing) {
  shoal::Setup setup = channel(3, 3);
  setup.terrain.bed = Values{0, 0, std::nan("")};
  setup.initial.depth = 1.0;
  Simulation simulation(setup);
  simulation.run_until(2);
  for (const double value : {std::nan(""), 1e30, -1.0}) {
    EXPECT_THAT(
        [&] {
          simulation.write(Quantity::depth, {2, value, std::nan("")});
        },
        testing::ThrowsMessage<InputError>(
            testing::HasSubstr("column 1, row 0 (x = 1.5, y = 0.5) at t = 2 s")));
  }
  EXPECT_THROW(simulation.write(Quantity::bed, {0, 0, 0}), InputError);
  EXPECT_THROW(simulation.write(Quantity::hazard, {0, 0, 0}), InputError);
  EXPECT_THROW(simulation.write(Quantity::depth, {0}), InputError);
  EXPECT_THROW(simulation.set_rain(-1.0), InputError);
  simulation.run_until(3);
  EXPECT_EQ(simulation.volume().current, 2);
}

}  // namespace
}  // namespace shoal::test
