// Subgrid terrain against known answers.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "support/properties.hpp"
#include "support/smooth_flow.hpp"

namespace shoal::test {
namespace {

using Shape = std::function<double(double, double)>;

Setup on_pixels(double length, double width, double cell, double pixel, const Shape& bed) {
  Setup setup;
  setup.threads = 1;
  setup.grid = {static_cast<int>(std::ceil(length / cell)), static_cast<int>(std::ceil(width / cell)), cell,
                cell};
  const Grid pixels = {static_cast<int>(std::ceil(setup.grid.east() / pixel)),
                       static_cast<int>(std::ceil(setup.grid.north() / pixel)), pixel, pixel};
  setup.terrain = {sample(pixels, bed), pixels};
  return setup;
}

double at_point(const Simulation& simulation, Quantity quantity, double x, double y) {
  const Grid& grid = simulation.grid();
  return simulation.at(quantity, static_cast<int>(x / grid.cell_width),
                       static_cast<int>(y / grid.cell_height));
}

struct Valley {
  const char* name;
  double (*section)(double);  ///< the bed, by the distance from the middle
  double depth, slope, degrees, cell;
};

class Valleys : public testing::TestWithParam<Valley> {};

constexpr auto trapezoid = [](double n) { return std::clamp((n - 10) / 2, 0.0, 8.0); };
constexpr auto narrow = [](double n) { return std::clamp(n - 2, 0.0, 3.0); };
constexpr auto compound = [](double n) { return std::clamp(n - 4, 0.0, 2.0) + std::clamp(n - 30, 0.0, 5.0); };
constexpr auto triangle = [](double n) { return std::min(n / 4, 6.0); };

INSTANTIATE_TEST_SUITE_P(Subgrid, Valleys,
                         testing::Values(Valley{"Trapezoid", trapezoid, 1.4, 0.002, 30, 10},
                                         Valley{"AlongAnAxis", trapezoid, 1.4, 0.002, 0, 20},
                                         Valley{"NarrowerThanACell", narrow, 1, 0.002, 20, 20},
                                         Valley{"NearlyAlongAnEdge", narrow, 1, 0.002, 4, 20},
                                         Valley{"OverItsFloodPlain", compound, 2.4, 0.002, 37, 20},
                                         Valley{"Triangle", triangle, 2, 0.001, 10, 20},
                                         Valley{"Supercritical", trapezoid, 1, 0.02, 25, 20}),
                         [](const auto& test) { return test.param.name; });

TEST_P(Valleys, RunAtManningsDepth) {
  const Valley& river = GetParam();
  const double c = std::cos(river.degrees * std::numbers::pi / 180);
  const double s = std::sin(river.degrees * std::numbers::pi / 180);
  constexpr double n = 0.035;
  constexpr double length = 1200;
  constexpr double middle = 63.3;
  const auto along = [&](double x, double y) { return x * c + (y - middle) * s; };
  shoal::Setup setup = on_pixels(length * c, length * s + 140, river.cell, 1, [&](double x, double y) {
    return river.section(std::abs((y - middle) * c - x * s)) - river.slope * along(x, y);
  });
  double discharge = 0;
  double half_width = 0;
  constexpr double strip = 0.01;
  for (; river.section(half_width + strip / 2) < river.depth; half_width += strip)
    discharge += 2 * strip * std::pow(river.depth - river.section(half_width + strip / 2), 5.0 / 3) *
                 std::sqrt(river.slope) / n;
  const double east = setup.grid.east();
  const auto across = [&](double x) {
    const double reach = half_width / c + river.cell / 2;
    return rectangle(x - river.cell, x + river.cell, middle + x * s / c - reach, middle + x * s / c + reach);
  };
  setup.physics.manning = n;
  setup.boundary.parts = {{Side::west, across(0), {.type = BoundaryType::discharge, .discharge = discharge}},
                          {Side::east,
                           across(east),
                           {.type = BoundaryType::level, .level = river.depth - river.slope * east / c}}};
  setup.sections = {{{length * c / 2, setup.grid.north()}, {length * c / 2, 0}}};
  Simulation simulation(setup);
  simulation.run_until(5000);

  double depth = 0;
  constexpr int places = 100;
  for (int k = 0; k < places; ++k) {
    const double distance = length * (0.2 + 0.4 * k / places);
    const auto centre = [&](double at) { return (std::floor(at / river.cell) + 0.5) * river.cell; };
    const double x = centre(distance * c);
    const double y = centre(middle + distance * s);
    depth += (at_point(simulation, Quantity::level, x, y) + river.slope * along(x, y)) / places;
  }
  EXPECT_NEAR(depth / river.depth, 1, 0.03);
  EXPECT_NEAR(std::abs(simulation.flows()[0].discharge) / discharge, 1, 0.02);
  EXPECT_LT(simulation.volume().relative_error(), 1e-12);
}

TEST(Subgrid, RoughBanksCarryLessThanASmoothBed) {
  constexpr double slope = 0.001;
  const auto n = [](double, double y) { return std::abs(y - 33) < 4 ? 0.025 : 0.1; };
  shoal::Setup setup = on_pixels(1000, 80, 20, 1, [](double x, double y) {
    return (std::abs(y - 33) < 4 ? 0 : std::abs(y - 33) < 20 ? 1 : 4) - slope * x;
  });
  setup.physics.manning = sample(*setup.terrain.pixels, n);
  const double discharge =
      (8 * std::pow(1.6, 5.0 / 3) / 0.025 + 32 * std::pow(0.6, 5.0 / 3) / 0.1) * std::sqrt(slope);
  setup.boundary.west = {.type = BoundaryType::discharge, .discharge = discharge};
  setup.boundary.east.type = BoundaryType::normal_depth;
  Simulation simulation(setup);
  simulation.run_until(15000);
  for (const double x : {510, 990})
    EXPECT_NEAR(at_point(simulation, Quantity::level, x, 33) + slope * x, 1.6, 0.03) << x;
}

/// A ridge 2 m high and one pixel wide, with water held at a level to its west.
Setup behind_a_ridge(double degrees, double pixel, double level) {
  const double tangent = std::tan(degrees * std::numbers::pi / 180);
  const auto beyond = [=](double x, double y) { return x - 63.3 - tangent * y; };
  Setup setup = on_pixels(140 + 100 * tangent, 100, 10, pixel, [&](double x, double y) {
    return beyond(x, y) >= 0 && beyond(x, y) < pixel * std::max(tangent, 1.0) ? 2 : 0;
  });
  setup.initial.level =
      sample(*setup.terrain.pixels, [&](double x, double y) { return beyond(x, y) < 0 ? level : 0; });
  setup.boundary.west = {.type = BoundaryType::level, .level = level};
  setup.boundary.east = {.type = BoundaryType::level, .level = -1};
  setup.sections = {{{20, 0}, {20, 100}}};
  return setup;
}

TEST(Subgrid, ARidgeOnePixelWideHolds) {
  for (const double degrees : {0, 12, 30, 45, 60}) {
    for (const double pixel : {1.0, 0.77}) {
      shoal::Setup setup = behind_a_ridge(degrees, pixel, 0);
      setup.physics.manning = 0.03;
      setup.boundary.west.level = Series({{0, 0}, {4000, 1.9}});
      Simulation simulation(setup);
      simulation.run_until(4500);
      EXPECT_NEAR(at_point(simulation, Quantity::level, 45, 55), 1.9, 0.05);
      EXPECT_EQ(at_point(simulation, Quantity::depth, 85, 5), 0) << degrees;
      EXPECT_TRUE(std::isnan(at_point(simulation, Quantity::max_depth, setup.grid.east() - 5, 55)))
          << degrees;
    }
  }
}

TEST(Subgrid, AnOvertoppedRidgeIsAWeirOfItsTrueLength) {
  for (const double degrees : {0, 20, 45}) {
    for (const double head : {0.1, 0.5}) {
      Simulation simulation(behind_a_ridge(degrees, 1, 2 + head));
      simulation.run_until(2500);
      const double energy = at_point(simulation, Quantity::level, 35, 55) - 2 +
                            std::pow(at_point(simulation, Quantity::velocity_x, 35, 55), 2) / (2 * g);
      const double critical =
          std::sqrt(g) * std::pow(2 * energy / 3, 1.5) * 100 / std::cos(degrees * std::numbers::pi / 180);
      EXPECT_NEAR(std::abs(simulation.flows()[0].discharge) / critical, 1, 0.06) << degrees << ", " << head;
    }
  }
}

TEST(Subgrid, AWaveRunsDownANarrowChannelAtItsOwnSpeed) {
  constexpr double depth = 2;
  const auto pulse = [](double x) { return 0.002 * std::exp(-std::pow((x - 500) / 120, 2)); };
  const auto error_on = [&](double cell) {
    shoal::Setup setup =
        on_pixels(1600, 40, cell, 1, [](double, double y) { return y > 2 && y < 5 ? -depth : 1; });
    setup.initial.level = sample(*setup.terrain.pixels, [&](double x, double) { return pulse(x); });
    setup.initial.velocity_x =
        sample(setup.grid, [&](double x, double) { return pulse(x) * std::sqrt(g / depth); });
    Simulation simulation(setup);
    simulation.run_until(500 / std::sqrt(g * depth));
    double error = 0;
    for (int i = 0; i < setup.grid.columns; ++i)
      error += std::abs(simulation.at(Quantity::level, i, 0) - pulse(setup.grid.x(i) - 500)) * cell;
    return error / (0.002 * 120 * std::sqrt(std::numbers::pi));
  };
  const double fine = error_on(10);
  EXPECT_LT(fine, 0.03);
  EXPECT_GT(error_on(20) / fine, 3);
}

TEST(Subgrid, DrownedAndSmoothItIsTheHybrid) {
  const shoal::Setup plain = smooth_flow(50);
  shoal::Setup setup = plain;
  const Grid& grid = plain.grid;
  const Grid pixels = {2 * grid.columns,     2 * grid.rows, grid.cell_width / 2,
                       grid.cell_height / 2, grid.west,     grid.south};
  Values bed;
  for (int j = 0; j < pixels.rows; ++j) {
    for (int i = 0; i < pixels.columns; ++i)
      bed.push_back(plain.terrain.bed[grid.index(i / 2, j / 2)] + (i % 2 == 0 ? 0x1p-8 : -0x1p-8));
  }
  setup.terrain = {bed, pixels};
  Simulation with(setup);
  Simulation without(plain);
  with.run_until(smooth_flow_end);
  without.run_until(smooth_flow_end);
  EXPECT_NEAR(with.statistics().fveg_share, without.statistics().fveg_share, 1e-9);
  EXPECT_LT(largest_difference(with.read(Quantity::depth), without.read(Quantity::depth)), 1e-12);
}

TEST(Subgrid, RainRunsOffASteepPlaneAsASheet) {
  constexpr double rain = 50e-3 / 3600;
  shoal::Setup setup = on_pixels(400, 8, 4, 1, [](double x, double) { return -0.3 * x; });
  setup.physics.manning = 0.05;
  setup.rain = Rain{rain};
  setup.boundary.east.type = BoundaryType::open;
  Simulation simulation(setup);
  simulation.run_until(1500);
  const double depth = std::pow(rain * 302 * 0.05 / std::sqrt(0.3), 0.6);
  EXPECT_NEAR(at_point(simulation, Quantity::depth, 302, 2) / depth, 1, 0.03);
  EXPECT_LT(simulation.statistics().max_speed, 1.3 * rain * 400 / depth);
  EXPECT_NEAR(simulation.volume().rain, rain * 1500 * 400 * 8, 1e-9);
}

TEST(Subgrid, RainFallsOnTheGroundAndSoaksInUnderAllOfIt) {
  shoal::Setup setup = on_pixels(
      40, 40, 10, 1, [](double x, double y) { return x + y < 25 ? std::nan("") : 0.2 * std::abs(x - 17); });
  const auto ground = static_cast<double>(
      std::ranges::count_if(setup.terrain.bed.values(), [](double z) { return !std::isnan(z); }));
  setup.physics.manning = 0.05;
  setup.rain = Rain{2e-5};
  setup.infiltration = Infiltration{1e-5};
  Simulation simulation(setup);
  simulation.run_until(3000);
  EXPECT_NEAR(simulation.volume().rain / (2e-5 * 3000 * ground), 1, 1e-6);
  EXPECT_NEAR(simulation.volume().infiltration / (1e-5 * 3000 * ground), 1, 0.05);
}

TEST(Subgrid, ARiverSoaksInUnderItsOwnWidth) {
  shoal::Setup setup = on_pixels(40, 20, 20, 1, [](double, double y) { return y > 5 && y < 7 ? -1 : 1; });
  setup.initial.level = 0.0;
  setup.infiltration = Infiltration{1e-4};
  Simulation simulation(setup);
  simulation.run_until(1000);
  EXPECT_NEAR(simulation.at(Quantity::level, 0, 0), -0.1, 1e-6);
}

TEST(Subgrid, ALevelCanBeWrittenButNotTheBed) {
  Simulation simulation(on_pixels(20, 20, 20, 1, [](double, double y) { return y > 5 && y < 7 ? -1 : 1; }));
  EXPECT_NEAR(simulation.at(Quantity::level, 0, 0), -1, 1e-6);
  simulation.write(Quantity::level, {0.5});
  EXPECT_NEAR(simulation.volume().current, 1.5 * 2 * 20, 1e-4);
  EXPECT_NEAR(simulation.at(Quantity::level, 0, 0), 0.5, 1e-12);
  EXPECT_THAT([&] { simulation.write(Quantity::bed, {0.0}); },
              testing::ThrowsMessage<InputError>(testing::HasSubstr("grid.subgrid")));
}

}  // namespace
}  // namespace shoal::test
