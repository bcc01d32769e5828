// What must hold on any subgrid terrain.
#include <gtest/gtest.h>
#include <rapidcheck.h>

#include <cmath>

#include "support/properties.hpp"

namespace shoal::test {
namespace {

double greatest_discharge(const Simulation& simulation) {
  return std::max(largest_size(simulation.read(Quantity::discharge_x)),
                  largest_size(simulation.read(Quantity::discharge_y)));
}

TEST(AnyPixels, LakeStaysAtRest) {
  check([](Random& random) {
    shoal::Setup setup = with_pixels(rough_lake(random, 24), random);
    const double level = random.uniform(-0.1, 0.3);
    setup.initial.level = level;
    setup.physics.manning = random.chance(0.5) ? 0.03 : 0;
    if (random.chance(0.5)) setup.boundary.west = {.type = BoundaryType::level, .level = level};
    if (random.chance(0.5)) setup.boundary.north = {.type = BoundaryType::wave, .level = level};
    if (random.chance(0.5)) setup.boundary.east.type = BoundaryType::open;
    const bool single = random.chance(0.3);
    if (single) setup.numerics.precision = Precision::single;
    Simulation simulation(setup);
    const Values before = simulation.read(Quantity::depth);
    take_steps(simulation, 600);
    RC_ASSERT(largest_difference(simulation.read(Quantity::depth), before) <= (single ? 1e-4 : 1e-12));
    RC_ASSERT(greatest_discharge(simulation) <= (single ? 1e-4 : 1e-12));
  });
}

TEST(AnyPixels, LakeHoldsWhatItsPixelsHold) {
  check([](Random& random) {
    shoal::Setup setup = with_pixels(rough_lake(random, 24), random);
    setup.initial.level = 0.2;
    const Grid& grid = setup.grid;
    const Grid& pixels = *setup.terrain.pixels;
    const auto overlap = [](double centre, double size, double from, double to) {
      return std::max(std::min(centre + size / 2, to) - std::max(centre - size / 2, from), 0.0);
    };
    double volume = 0;
    for (int j = 0; j < pixels.rows; ++j) {
      for (int i = 0; i < pixels.columns; ++i) {
        volume += std::fmax(0.2 - setup.terrain.bed[pixels.index(i, j)], 0) *
                  overlap(pixels.x(i), pixels.cell_width, grid.west, grid.east()) *
                  overlap(pixels.y(j), pixels.cell_height, grid.south, grid.north());
      }
    }
    RC_ASSERT(std::abs(Simulation(setup).volume().initial / volume - 1) <= 0.003);
  });
}

TEST(AnyPixels, DepthIsNeverNegativeAndVolumeIsKept) {
  check([](Random& random) {
    Simulation simulation(with_pixels(rough_flood(random, 24), random));
    take_steps(simulation, 300);
    RC_ASSERT(simulation.statistics().min_depth >= 0.0);
    RC_ASSERT(simulation.statistics().max_speed <= 20.0);
    RC_ASSERT(simulation.volume().inflow + simulation.volume().outflow == 0.0);
    RC_ASSERT(simulation.volume().relative_error() <= 1e-12);
  });
}

TEST(AnyPixels, RipplesDieWithoutFriction) {
  check([](Random& random) {
    shoal::Setup setup = with_pixels(rough_lake(random, 24), random);
    setup.initial.velocity_x =
        sample(setup.grid, [&](double, double) { return random.uniform(-1e-3, 1e-3); });
    Simulation simulation(setup);
    const double before = greatest_discharge(simulation);
    take_steps(simulation, 1500);
    RC_ASSERT(greatest_discharge(simulation) <= before);
  });
}

}  // namespace
}  // namespace shoal::test
