// What must hold on any terrain.
#include <gtest/gtest.h>
#include <hwy/highway.h>
#include <rapidcheck.h>

#include <cmath>

#include "support/properties.hpp"
#include "support/targets.hpp"

namespace shoal::test {
namespace {

class AnyScheme : public testing::TestWithParam<Scheme> {
 protected:
  static shoal::Setup with_scheme(shoal::Setup setup) {
    setup.numerics.scheme = GetParam();
    return setup;
  }
};

std::string scheme_name(const testing::TestParamInfo<Scheme>& info) {
  return std::array{"hybrid", "fveg", "muscl"}[static_cast<int>(info.param)];
}

INSTANTIATE_TEST_SUITE_P(, AnyScheme, testing::Values(Scheme::hybrid, Scheme::fveg, Scheme::muscl),
                         scheme_name);

TEST_P(AnyScheme, DepthIsNeverNegativeAndVolumeIsKept) {
  check([](Random& random) {
    Simulation simulation(with_scheme(rough_flood(random, 30)));
    for (int step = 0; step < 200; ++step) {
      simulation.step();
      const Values depth = simulation.read(Quantity::depth);
      RC_ASSERT(std::none_of(depth.begin(), depth.end(), [](double h) { return h < 0; }));
    }
    const Volume volume = simulation.volume();
    RC_ASSERT(volume.inflow + volume.outflow == 0.0);
    // The paper's scheme empties each cell that falls below the dry depth.
    RC_ASSERT(volume.relative_error() <= (GetParam() == Scheme::fveg ? 1e-5 : 1e-12));
  });
}

/// The greatest change in depth or discharge.
double stirring(const Setup& setup) {
  Simulation simulation(setup);
  const Values before = simulation.read(Quantity::depth);
  take_steps(simulation, 300);
  return std::max({largest_difference(simulation.read(Quantity::depth), before),
                   largest_size(simulation.read(Quantity::discharge_x)),
                   largest_size(simulation.read(Quantity::discharge_y))});
}

TEST_P(AnyScheme, LakeStaysAtRest) {
  check([](Random& random) {
    shoal::Setup setup = with_scheme(rough_lake(random, 30));
    const double level = random.uniform(-0.1, 0.3);
    setup.initial.level = level;
    setup.numerics.order = random.integer(1, 2);
    setup.numerics.precision = Precision::single;
    RC_ASSERT(stirring(setup) == 0.0);
    setup.numerics.precision = Precision::full;
    RC_ASSERT(stirring(setup) == 0.0);

    // Given by its depth it is level only to round-off, which the paper's scheme amplifies on a rough bed.
    if (GetParam() == Scheme::fveg) return;
    Values depth = setup.terrain.bed.values();
    for (double& h : depth) h = std::fmax(level - h, 0);
    setup.initial = {};
    setup.initial.depth = depth;
    RC_ASSERT(stirring(setup) <= 1e-13);
  });
}

enum class Symmetry { mirror_x, mirror_y, transpose };

/// The values of a field on the image of its grid.
Values image(const Field& field, const Grid& grid, Symmetry symmetry, double sign = 1) {
  Values result(grid.cells());
  for (int j = 0; j < grid.rows; ++j) {
    for (int i = 0; i < grid.columns; ++i) {
      const std::array<std::size_t, 3> targets = {grid.index(grid.columns - 1 - i, j),
                                                  grid.index(i, grid.rows - 1 - j),
                                                  static_cast<std::size_t>(i) * grid.rows + j};
      result[targets[static_cast<int>(symmetry)]] = sign * field[grid.index(i, j)];
    }
  }
  return result;
}

std::pair<Values, Values> image(const Field& x, const Field& y, const Grid& grid, Symmetry symmetry) {
  if (symmetry == Symmetry::transpose) return {image(y, grid, symmetry), image(x, grid, symmetry)};
  const double sign = symmetry == Symmetry::mirror_x ? -1 : 1;
  return {image(x, grid, symmetry, sign), image(y, grid, symmetry, -sign)};
}

Setup image(const Setup& setup, Symmetry symmetry) {
  const Grid& grid = setup.grid;
  Setup result = setup;
  result.terrain.bed = image(setup.terrain.bed, grid, symmetry);
  result.physics.manning = image(setup.physics.manning, grid, symmetry);
  result.initial.level = image(*setup.initial.level, grid, symmetry);
  std::tie(result.initial.velocity_x, result.initial.velocity_y) =
      image(*setup.initial.velocity_x, *setup.initial.velocity_y, grid, symmetry);
  const Boundaries& b = setup.boundary;
  if (symmetry == Symmetry::mirror_x) result.boundary = {b.east, b.west, b.south, b.north};
  if (symmetry == Symmetry::mirror_y) result.boundary = {b.west, b.east, b.north, b.south};
  if (symmetry == Symmetry::transpose) {
    result.boundary = {b.south, b.north, b.west, b.east};
    result.grid = {grid.rows, grid.columns, grid.cell_height, grid.cell_width};
  }
  return result;
}

/// Lets water through the edges, in any way.
Setup with_openings(Setup setup, Random& random) {
  const std::array<Boundary, 5> choices = {{{BoundaryType::wall},
                                            {BoundaryType::open},
                                            {BoundaryType::wave, Series({{0, 0}, {1, 0.5}, {2, 0}})},
                                            {BoundaryType::level, 0.2},
                                            {.type = BoundaryType::discharge, .discharge = 3}}};
  for (Boundary* side :
       {&setup.boundary.west, &setup.boundary.east, &setup.boundary.south, &setup.boundary.north}) {
    if (side->type != BoundaryType::periodic) *side = choices[random.integer(0, 4)];
  }
  return setup;
}

TEST_P(AnyScheme, ImageOfACaseGivesTheImageOfItsAnswer) {
  check([](Random& random) {
    const shoal::Setup setup = with_scheme(with_openings(rough_flood(random, 24), random));
    const int steps = GetParam() == Scheme::fveg ? 10 : 60;
    Simulation original(setup);
    take_steps(original, steps);
    for (const Symmetry symmetry : {Symmetry::mirror_x, Symmetry::mirror_y, Symmetry::transpose}) {
      Simulation other(image(setup, symmetry));
      take_steps(other, steps);
      const auto [qx, qy] = image(original.read(Quantity::discharge_x), original.read(Quantity::discharge_y),
                                  setup.grid, symmetry);
      RC_ASSERT(largest_difference(other.read(Quantity::depth),
                                   image(original.read(Quantity::depth), setup.grid, symmetry)) <= 1e-10);
      RC_ASSERT(largest_difference(other.read(Quantity::discharge_x), qx) <= 1e-10);
      RC_ASSERT(largest_difference(other.read(Quantity::discharge_y), qy) <= 1e-10);
    }
  });
}

TEST_P(AnyScheme, ThreadsTilesAndSkippingChangeNoBit) {
  check([](Random& random) {
    shoal::Setup setup = with_scheme(with_openings(rough_flood(random, 40), random));
    if (random.chance(0.5)) setup.numerics.precision = Precision::single;
    if (random.chance(0.3))
      setup.terrain.bed = sample(setup.grid, [](double x, double) { return x < 25 ? -1 : 0.5; });
    const Values plain = everything(setup, {100, 100}, false, 30);
    for (const int threads : {1, 2, 3}) {
      setup.threads = threads;
      const TileShape shape = {random.integer(8, 20), random.integer(8, 20)};
      RC_ASSERT(largest_difference(everything(setup, shape, true, 30), plain) == 0.0);
    }
  });
}

TEST_P(AnyScheme, TheWidestTilesChangeNoBit) {
  constexpr int widest = tile_capacity - 2 * halo;
  shoal::Setup setup;
  setup.grid = {widest + 20, 9};
  setup.terrain.bed =
      sample(setup.grid, [](double x, double y) { return std::sin(x / 9) * std::cos(y / 7); });
  setup.initial.level = sample(setup.grid, [](double x, double) { return 0.9 + 0.2 * std::cos(x / 5); });
  setup = with_scheme(setup);
  for (const Precision precision : {Precision::full, Precision::single}) {
    setup.numerics.precision = precision;
    EXPECT_EQ(
        largest_difference(everything(setup, {widest, 9}, true, 10), everything(setup, {20, 9}, true, 10)),
        0);
  }
}

TEST_P(AnyScheme, StillWaterWakesWhenAWaveArrives) {
  check([](Random& random) {
    shoal::Setup setup = with_scheme(rough_lake(random, 60));
    setup.initial.level = sample(setup.grid, [](double x, double y) { return x + y < 12 ? 0.3 : 0.125; });
    setup.boundary.north.type = BoundaryType::open;
    RC_ASSERT(largest_difference(everything(setup, {9, 8}, true, 25),
                                 everything(setup, {100, 100}, false, 25)) == 0.0);
  });
}

TEST(Threads, GiveTheSameBitsOnALargeGridAndInTheBalance) {
  Random random(7);
  shoal::Setup setup = rough_flood(random, 400);
  setup.boundary = {{BoundaryType::level, 0.3}, {BoundaryType::open}, {}, {BoundaryType::open}};
  std::vector<Values> results;
  for (const int threads : {1, 2, 3}) {
    setup.threads = threads;
    Simulation simulation(setup);
    take_steps(simulation, 25);
    Values& all = results.emplace_back(simulation.read(Quantity::discharge_x));
    const Volume volume = simulation.volume();
    all.insert(all.end(),
               {volume.current, volume.inflow, volume.outflow, simulation.statistics().fveg_share});
    EXPECT_EQ(largest_difference(all, results[0]), 0);
    EXPECT_LE(volume.relative_error(), 1e-12);
  }
}

TEST_P(AnyScheme, InstructionSetsAgree) {
  check([](Random& random) {
    const shoal::Setup setup = with_scheme(rough_flood(random, 24));
    const auto depth_on = [&](std::int64_t target) {
      use_target(target);
      Simulation simulation(setup);
      take_steps(simulation, 10);
      const std::string used = simulation.statistics().simd;
      use_target(0);
      RC_ASSERT(used == hwy::TargetName(target));
      return simulation.read(Quantity::depth);
    };
    const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
    const Values first = depth_on(targets[0]);
    for (const std::int64_t target : targets) RC_ASSERT(largest_difference(depth_on(target), first) <= 1e-10);
  });
}

/// Twice the energy of a small disturbance to a lake at level 0, per unit of density and cell area.
double energy(const Simulation& simulation) {
  const Values h = simulation.read(Quantity::depth);
  const Values level = simulation.read(Quantity::level);
  const Values u = simulation.read(Quantity::velocity_x);
  const Values v = simulation.read(Quantity::velocity_y);
  double sum = 0;
  for (std::size_t k = 0; k < h.size(); ++k) {
    if (h[k] > 0) sum += g * level[k] * level[k] + h[k] * (u[k] * u[k] + v[k] * v[k]);
  }
  return sum;
}

TEST(Hybrid, NoiseOnARoughLakeDoesNotGrow) {
  check([](Random& random) {
    shoal::Setup setup = rough_lake(random, 24);
    // Barely wet cells beside deep ones are the hardest.
    Values bed = setup.terrain.bed.values();
    const double thinning = std::pow(10, random.uniform(-4, 0));
    for (double& b : bed) b = std::abs(b) < 0.02 ? -thinning * std::abs(b) : b;
    setup.terrain.bed = bed;
    setup.initial.level = sample(setup.grid, [&](double, double) { return random.uniform(-1e-6, 1e-6); });
    Simulation simulation(setup);
    const double initial = energy(simulation);
    for (int stage = 0; stage < 10; ++stage) {
      take_steps(simulation, 1000);
      RC_ASSERT(energy(simulation) <= initial);
    }
  });
}

TEST(Hybrid, NoiseOnAUniformFlowDoesNotGrowAtAnyFroudeNumber) {
  for (const double froude : {0.0, 0.3, 0.6, 0.65, 0.7, 0.75, 0.9, 1.0, 1.2, 2.0, 4.0, 10.0}) {
    for (const double angle : {0.0, 0.3, M_PI / 4}) {
      Random random(1);
      shoal::Setup setup;
      setup.grid = {16, 16, 1, angle == 0.3 ? 0.5 : 1};
      const Boundary periodic = {BoundaryType::periodic};
      setup.boundary = {periodic, periodic, periodic, periodic};
      setup.initial.depth =
          sample(setup.grid, [&](double, double) { return 1 + random.uniform(-1e-6, 1e-6); });
      setup.initial.velocity_x = froude * std::sqrt(g) * std::cos(angle);
      setup.initial.velocity_y = froude * std::sqrt(g) * std::sin(angle);
      Simulation simulation(setup);
      take_steps(simulation, 2000);
      EXPECT_LE(largest_difference(simulation.read(Quantity::depth), Values(setup.grid.cells(), 1)), 3e-7)
          << froude << ", " << angle;
    }
  }
}

TEST(Hybrid, RippleWetsNoCellAMillimetreAboveTheWater) {
  check([](Random& random) {
    shoal::Setup setup = rough_lake(random, 30);
    // Puts many cells just above the mark, where a film could creep.
    Values bed = setup.terrain.bed.values();
    for (double& b : bed) b = b > 0 && b < 0.1 ? 1e-3 + 0.05 * b : b;
    setup.terrain.bed = bed;
    const double k = random.uniform(0.1, 1);
    setup.initial.level =
        sample(setup.grid, [&](double x, double y) { return 2e-4 * std::sin(k * x) * std::cos(k * y); });
    Simulation simulation(setup);
    for (int step = 0; step < 500; ++step) {
      simulation.step();
      const Values depth = simulation.read(Quantity::depth);
      for (std::size_t cell = 0; cell < bed.size(); ++cell)
        RC_ASSERT(!(bed[cell] >= 1e-3 && depth[cell] > 0));
    }
  });
}

TEST(Hybrid, WaterIsNoFasterThanItsFallAllows) {
  check([](Random& random) {
    shoal::Setup setup = rough_flood(random, 30);
    setup.wet_depth = 0.01;
    Simulation simulation(setup);
    // A front outruns a free fall from the same height by √2.
    const double fall =
        largest_size(setup.initial.level->values()) + largest_size(setup.terrain.bed.values());
    const double bound = simulation.statistics().max_speed + 2 * std::sqrt(g * fall);
    take_steps(simulation, 1000);
    RC_ASSERT(simulation.statistics().max_speed <= bound);
  });
}

}  // namespace
}  // namespace shoal::test
