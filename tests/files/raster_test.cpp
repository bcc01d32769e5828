#include <cmath>

#include "support/files.hpp"

namespace shoal::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

const std::string on_raster = "[terrain]\nbed = 'bed.tif'\n[time]\nend = 1\n";
const double nan = std::nan("");

class Rasters : public InFolder {
 protected:
  [[nodiscard]] Values bed(const std::vector<std::string>& overrides = {}) const {
    const shoal::Setup setup = parse(on_raster, overrides).setup;
    return cells_of(setup.terrain.bed, setup.grid);
  }
};

/// 3 x 2 cells of 10 m from (100, 200), given south first and stored either way.
RasterFile small(Values values, bool north_up = true) {
  if (north_up) std::rotate(values.begin(), values.begin() + 3, values.end());
  return {3, values, {100, 10, 0, north_up ? 220.0 : 200.0, 0, north_up ? -10.0 : 10.0}};
}

TEST_F(Rasters, GiveTheGridAndOneResultInEitherRowOrder) {
  for (const bool bed_north_up : {true, false}) {
    for (const bool manning_north_up : {true, false}) {
      write_raster("bed.tif", small({1, 2, 3, 4, 5, 6}, bed_north_up));
      write_raster("n.tif", small({0.1, 0.2, 0.3, 0.4, 0.5, 0.6}, manning_north_up));
      const shoal::Setup setup = parse(on_raster, {"physics.manning=n.tif"}).setup;
      EXPECT_EQ(describe(extent_of(setup.grid)), "x = 100 to 130, y = 200 to 220");
      EXPECT_THAT(cells_of(setup.terrain.bed, setup.grid), ElementsAre(1, 2, 3, 4, 5, 6));
      EXPECT_THAT(cells_of(setup.physics.manning, setup.grid), ElementsAre(0.1, 0.2, 0.3, 0.4, 0.5, 0.6));
    }
  }
}

TEST_F(Rasters, EveryKindOfFillIsAWallAndNeverAPit) {
  const Values wanted = {1, nan, 3, 4, 5, 6};
  for (const double fill : {nan, -9999.0, -3.4e38}) {
    RasterFile raster = small({1, fill, 3, 4, 5, 6});
    raster.type = "Float32";
    raster.nodata = fill;
    write_raster("bed.tif", raster);
    EXPECT_EQ(largest_difference(bed(), wanted), 0) << fill;
  }
  RasterFile packed = small({-18, -32768, -14, -12, -10, -8});
  packed.type = "Int16";
  packed.nodata = -32768;
  packed.scale = 0.5;
  packed.offset = 10;
  write_raster("bed.tif", packed);
  EXPECT_EQ(largest_difference(bed(), wanted), 0);

  write_raster("bed.tif", small({1, -9999, 3, 4, 5, 6}));
  EXPECT_THAT(refusal(on_raster), HasSubstr("holds -9999 at x = 115, y = 205, but does not declare it"));
  EXPECT_EQ(largest_difference(bed({"terrain.bed={ file = 'bed.tif', nodata = -9999 }"}), wanted), 0);
  EXPECT_EQ(bed({"terrain.bed={ file = 'bed.tif', nodata = nan }"})[1], -9999);
}

TEST_F(Rasters, GapsShowTheLayerBelowOrAreRefused) {
  write_raster("bed.tif", small({1, 2, 3, 4, 5, 6}));
  write_raster("gap.tif", small({0.5, nan, 0.5, 0.5, 0.5, 0.5}));
  EXPECT_THAT(bed({"terrain.bed=['bed.tif', 'gap.tif']"}), ElementsAre(0.5, 2, 0.5, 0.5, 0.5, 0.5));
  EXPECT_EQ(Simulation(parse(on_raster, {"initial.depth=gap.tif"}).setup).at(Quantity::depth, 1, 0), 0);
  EXPECT_THAT(refusal(on_raster, {"physics.manning=gap.tif"}),
              HasSubstr("physics.manning is nan at x = 115, y = 205"));
}

TEST_F(Rasters, AreAveragedInterpolatedOrCropped) {
  write_raster("bed.tif", small({1, 2, 3, 5, nan, 7}));
  EXPECT_LE(largest_difference(bed({"grid.cell_size=20"}), {8.0 / 3, 5}), 1e-14);
  EXPECT_THAT(bed({"grid.x=[113, 127]", "grid.y=[200, 210]"}), ElementsAre(2, 3));

  write_raster("bed.tif", small({1, 2, 3, 5, 6, 7}));
  const shoal::Setup fine =
      parse(on_raster, {"grid.x=[105, 125]", "grid.y=[205, 215]", "grid.cell_size=2.5"}).setup;
  const auto plane = [](double x, double y) { return 1 + 0.1 * (x - 105) + 0.4 * (y - 205); };
  EXPECT_LE(largest_difference(cells_of(fine.terrain.bed, fine.grid), sample(fine.grid, plane)), 1e-12);
}

TEST_F(Rasters, ThatMissTheGridAreReported) {
  write_raster("bed.tif", small({1, 2, 3, 4, 5, 6}));
  EXPECT_THAT(refusal(on_raster, {"grid.x=[0, 50]"}), HasSubstr("has no value on the grid"));
  EXPECT_THAT(refusal(on_raster, {"grid.x=[0, 50]", "grid.cell_size=5"}),
              HasSubstr("has no value on the grid"));
  EXPECT_THAT(parse(on_raster, {"grid.x=[0, 130]"}).plan.warnings,
              ElementsAre(HasSubstr("beyond it the grid is wall")));
}

TEST_F(Rasters, InDegreesLieOnASphereOrAreReprojected) {
  // The bed is 1000 m for each degree east of 3° E, where UTM zone 31 has x = 500000.
  RasterFile degrees = {4, {-150, -50, 50, 150, -150, -50, 50, 150}, {2.8, 0.1, 0, 0.1, 0, -0.1}};
  write_raster("bed.tif", degrees);
  EXPECT_THAT(refusal(on_raster), HasSubstr("has no CRS and seems to be in degrees"));
  EXPECT_THAT(refusal(on_raster, {"grid.crs=EPSG:32631"}), HasSubstr(R"({ file = ..., crs = "EPSG:4326" })"));
  EXPECT_FALSE(parse(on_raster, {"grid.crs=local"}).setup.grid.on_sphere());
  EXPECT_TRUE(parse(on_raster, {"grid.crs=EPSG:4326"}).setup.grid.on_sphere());
  degrees.crs = "EPSG:4326";
  write_raster("bed.tif", degrees);
  EXPECT_NEAR(parse(on_raster).setup.grid.radius, 6371008.8, 0.1);
  const double metres_per_degree = 0.9996 * 6378137 * M_PI / 180;
  EXPECT_LE(largest_difference(bed({"grid.crs=EPSG:32631", "grid.x=[499000, 501000]", "grid.y=[0, 1000]",
                                    "grid.cell_size=1000"}),
                               {-5e5 / metres_per_degree, 5e5 / metres_per_degree}),
            1e-3);
}

TEST_F(Rasters, InFeetNeedTheirHeightsSettled) {
  RasterFile feet = small({10, 10, 10, 10, 10, 10});
  feet.crs = "EPSG:2239";
  write_raster("bed.tif", feet);
  EXPECT_THAT(refusal(on_raster), HasSubstr("whose unit is the US survey foot"));
  EXPECT_THAT(refusal(on_raster, {"grid.crs=EPSG:26966", "grid.cell_size=3"}), HasSubstr("scale = 0.3048"));
  EXPECT_NEAR(
      bed({"grid.crs=EPSG:26966", "grid.cell_size=3", "terrain.bed={ file = 'bed.tif', scale = 0.3048 }"})[0],
      3.048, 1e-12);
}

TEST_F(Rasters, ThatAreRotatedDamagedOrNoRasterAreRefused) {
  RasterFile rotated = small({1, 2, 3, 4, 5, 6});
  rotated.transform[2] = 1;
  write_raster("bed.tif", rotated);
  EXPECT_THAT(refusal(on_raster), HasSubstr("bed.tif is rotated"));
  write("bed.tif", "hello");
  EXPECT_THAT(refusal(on_raster), HasSubstr("bed.tif is not a raster"));
  write_raster("bed.tif", {100, Values(10000, 1), {500, 1, 0, 0, 0, 1}});
  write("bed.tif", read("bed.tif").substr(0, 40000));
  EXPECT_THAT(refusal(on_raster),
              testing::AnyOf(HasSubstr("bed.tif is damaged"), HasSubstr("bed.tif is not a raster")));
}

TEST_F(Rasters, AsTextMustHoldOneNumberForEachCell) {
  const auto refusal_of = [&](const std::string& values) {
    write("bed.asc", "ncols 2\nnrows 2\nxllcorner 500\nyllcorner 0\ncellsize 1\n" + values);
    return refusal(on_raster, {"terrain.bed=bed.asc"});
  };
  EXPECT_THAT(refusal_of("1 2\n3\n"), HasSubstr("holds 3 values for 4 cells"));
  EXPECT_THAT(refusal_of("1 2 9\n3 4 9\n"), HasSubstr("holds 6 values for 4 cells"));
  EXPECT_THAT(refusal_of("1 n/a\n3 4\n"), HasSubstr("value 2 is \"n/a\""));
  EXPECT_EQ(refusal_of("1,5 +2\r\nnan 4e0\r\n"), "accepted");
}

TEST_F(Rasters, AsTextKeepEveryDigit) {
  write("bed.asc", "ncols 2\nnrows 1\nxllcorner 500\nyllcorner 0\ncellsize 1\n4000 4000.00001\n");
  EXPECT_THAT(bed({"terrain.bed=bed.asc"}), ElementsAre(4000, 4000.00001));
}

}  // namespace
}  // namespace shoal::test
