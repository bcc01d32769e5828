#include <cmath>
#include <cstdlib>

#include "case/examples.hpp"
#include "support/files.hpp"

namespace shoal::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

const std::string plain_case = R"(
[grid]
x = [0, 4]
y = [0, 2]
cell_size = 1
[terrain]
bed = 0
[time]
end = 10
)";

class CaseFile : public InFolder {
 protected:
  [[nodiscard]] Values bed(const std::string& field) const {
    const Case read = parse(plain_case, {"terrain.bed=" + field});
    return cells_of(read.setup.terrain.bed, read.setup.grid);
  }
};

TEST_F(CaseFile, HasTheDocumentedDefaults) {
  const auto [setup, plan] = parse(plain_case);
  EXPECT_EQ(setup.grid.columns, 4);
  EXPECT_EQ(setup.physics.gravity, 9.81);
  EXPECT_EQ(setup.numerics.scheme, Scheme::hybrid);
  EXPECT_EQ(setup.boundary.east.type, BoundaryType::wall);
  EXPECT_EQ(Simulation(setup).volume().initial, 0);
  EXPECT_EQ(plan.frames.size(), 51);
  EXPECT_EQ(plan.frames[3], 0.6);
  EXPECT_THAT(plan.as_run, AllOf(HasSubstr("gravity = 9.81\n"), HasSubstr("format_version = 1"),
                                 HasSubstr("west = \"wall\"")));
}

TEST_F(CaseFile, AsRunReadsBackAsItself) {
  const std::string once =
      parse(plain_case, {R"(title="a \"0.1000000000000000055\" \\ é")", "physics.manning=0.1"}).plan.as_run;
  const Case again = parse(once);
  EXPECT_EQ(again.plan.as_run, once);
  EXPECT_EQ(again.plan.storage.title, R"(a "0.1000000000000000055" \ é)");
}

TEST_F(CaseFile, RefusalsNameTheLineTheKeyAndTheCure) {
  EXPECT_THAT(refusal(plain_case + "[physics]\nmaning = 0.03"),
              HasSubstr(R"(case.toml:11: physics.maning: unknown key; did you mean "manning"?)"));
  EXPECT_THAT(refusal(plain_case + "[numerics]\nscheme = \"fvge\""),
              HasSubstr(R"(:11: numerics.scheme: "fvge" is not known; did you mean "fveg"?)"));
  EXPECT_THAT(refusal(plain_case + "[initial]\nlevel = 1,5"),
              HasSubstr("case.toml:11: this is not valid TOML"));
  EXPECT_THAT(refusal("[time]\nend = 1"), HasSubstr("terrain.bed: missing"));
  EXPECT_THAT(refusal("[terrain]\nbed = 0"), HasSubstr("time.end: missing; give a positive number"));
  EXPECT_THAT(refusal("[terrain]\nbed = 0\n[time]\nend = 1"), HasSubstr("grid.x: missing"));
  EXPECT_THAT(refusal(plain_case + "[gauge]\nx = 1"), HasSubstr("[[gauge]]"));
}

TEST_F(CaseFile, RefusesEachBadValue) {
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"format_version=2", "upgrade"},
      {"time.end=-1", "time.end: found -1; give a positive number"},
      {"time.end=inf", "time.end: found inf"},
      {"time.end=soon", "time.end: found 'soon'"},
      {"time=3", "time: found 3; give a table"},
      {"grid.x=[4, 0]", "give the least first"},
      {"grid.cell_size=0.3", "end it at 4.2"},
      {"grid.cell_size=1e-7", "this machine has"},
      {"grid.cells=[4, 0]", "grid.cells[1]: found 0"},
      {"grid.cells=[4, 2.5]", "a whole number"},
      {"grid.crs=EPSG:2239", "whose unit is the US survey foot"},
      {"grid.radius=6e6", "goes with a geographic grid.crs only"},
      {"grid.crs=nowhere", "not a known coordinate system"},
      {"terrain.bed=dem.tif", "dem.tif; paths are relative to the case file"},
      {"terrain.bed=0.1*x", "{ formula = "},
      {"terrain.bed=${NO_SUCH_VARIABLE}/a.tif", "environment variable NO_SUCH_VARIABLE"},
      {"terrain.bed=[]", "at least one layer"},
      {"terrain.bed={ value = 1, add = 2 }", "exactly one of"},
      {"terrain.bed={ value = 1, scale = 2 }", "goes with `file` only"},
      {"terrain.bed={ formula = 'z + 1' }", "may use x, y and pi"},
      {"terrain.bed={ formula = '1,5' }", "decimal points"},
      {"terrain.bed={ formula = 'x = 1 ? 2 : 3' }", "write == to compare"},
      {"terrain.bed={ formula = 'sqrt(2 - x)' }", "not a finite number near x = 2.5"},
      {"terrain.bed=[0, { add = 1, within = [[0, 0], [1, 1]] }]", "terrain.bed[1].within"},
      {"initial.depth={ formula = '1 - x' }", "initial.depth is -0.5"},
      {"physics.manning=-1", "physics.manning is -1"},
      {"boundary.west=periodic", "boundary.west and boundary.east"},
      {"boundary.west=wave", "level = SERIES"},
      {"boundary.west={ type = 'wave' }", "boundary.west.level: missing"},
      {"boundary.west={ type = 'open', level = 1 }", "boundary.west.level: unknown key"},
      {"boundary.west={ type = 'wave', level = [[1, 0], [0, 1]] }", "times must increase"},
      {"numerics.cfl=5", "numerics.cfl is 5"},
      {"numerics.entropy_fix=1", "true or false"},
      {"output.interval=1e-9", "output.interval"},
      {"output.times=[2, 1]", "output.times[1]"},
      {"gauge=[{ name = 'a', x = 5, y = 1 }]",
       R"("a" at (5, 1) lies outside the grid, which covers x = 0 to 4, y = 0 to 2)"},
      {"gauge=[{ name = 'a', x = 1, y = 1 }, { name = 'a', x = 2, y = 1 }]", "a name of its own"},
      {"time.end", "give KEY=VALUE"},
      {"time.end.x=1", "the case has no time.end.x"},
  };
  for (const auto& [assignment, message] : faults)
    EXPECT_THAT(refusal(plain_case, {assignment}), HasSubstr(message));
  EXPECT_THAT(
      refusal(plain_case, {"terrain.bed=[0, { value = nan, within = [[0, 0], [1, 0], [1, 1], [0, 1]] }]",
                           "gauge=[{ name = 'a', x = 0.5, y = 0.5 }]"}),
      HasSubstr("on a nodata cell"));
}

TEST_F(CaseFile, OverridesReachIntoListsAndReplaceTheirAlternatives) {
  const auto [setup, plan] = parse(plain_case + "[[gauge]]\nname = 'a'\nx = 0\ny = 2",
                                   {"gauge[0].x=3.5", "grid.cells=[8, 1]", "numerics.scheme=muscl"});
  EXPECT_EQ(setup.grid.cell_width, 0.5);
  EXPECT_EQ(setup.grid.cell_height, 2);
  EXPECT_EQ(setup.numerics.scheme, Scheme::muscl);
  EXPECT_EQ(plan.gauges[0].column, 7);
  EXPECT_EQ(plan.gauges[0].row, 0);
}

TEST_F(CaseFile, FormulasAreAveragedOverTheCell) {
  const Values means = bed("{ formula = 'x^3 * y - x^2 + pi' }");
  EXPECT_NEAR(means[5], (16 - 1) / 4.0 * 1.5 - (8 - 1) / 3.0 + M_PI, 1e-14);
  EXPECT_EQ(bed("{ formula = 'x < 2 ? 0.1 : 0.7' }"), (Values{0.1, 0.1, 0.7, 0.7, 0.1, 0.1, 0.7, 0.7}));
  EXPECT_NEAR(bed("{ formula = 'x >= 0.5' }")[0], 0.5, 1e-15);
  EXPECT_EQ(bed("{ formula = '-2^2 + log(exp(1))' }")[0], -3);
}

TEST_F(CaseFile, LayersLieEachOverTheOnesBefore) {
  EXPECT_THAT(bed("[1, { value = 5, within = [[0, 0], [2, 0], [2, 2], [0, 2]] }, { add = 0.5, within = [[1, "
                  "1], [4, 1], [4, 2], [1, 2]] }]"),
              ElementsAre(5, 5, 1, 1, 5, 5.5, 1.5, 1.5));
  EXPECT_THAT(bed("[1, { add = { formula = 'y > 1' } }]"), ElementsAre(1, 1, 1, 1, 2, 2, 2, 2));
  EXPECT_THAT(
      parse(plain_case, {"terrain.bed=[0, { add = 1, within = [[9, 9], [10, 9], [9, 10]] }]"}).plan.warnings,
      ElementsAre(HasSubstr("covers no cell")));
}

TEST_F(CaseFile, PolygonsComeFromVectorFilesWithTheirHoles) {
  write("p.geojson", R"({"type": "MultiPolygon", "coordinates": [[[[0, 0], [3, 0], [3, 2], [0, 2], [0, 0]],
                                                                  [[1.2, 0.2], [1.8, 0.2], [1.8, 0.8], [1.2, 0.8], [1.2, 0.2]]]]})");
  EXPECT_THAT(bed("[0, { add = 3, within = 'p.geojson' }]"), ElementsAre(3, 0, 3, 0, 3, 3, 3, 0));
  write("line.geojson", R"({"type": "LineString", "coordinates": [[0, 0], [3, 1]]})");
  EXPECT_THAT(refusal(plain_case, {"terrain.bed=[0, { add = 3, within = 'line.geojson' }]"}),
              HasSubstr("is a LINESTRING"));
}

TEST_F(CaseFile, PolygonsAreConvertedToTheGridsSystem) {
  // The meridian of 3° E is x = 500000 in UTM zone 31.
  write("p.geojson", R"({"type": "Polygon", "coordinates": [[[3, -1], [4, -1], [4, 1], [3, 1], [3, -1]]]})");
  const Case read = parse(plain_case, {"grid.crs=EPSG:32631", "grid.x=[499998, 500002]",
                                       "terrain.bed=[0, { value = 1, within = 'p.geojson' }]"});
  EXPECT_THAT(cells_of(read.setup.terrain.bed, read.setup.grid), ElementsAre(0, 0, 1, 1, 0, 0, 1, 1));
}

TEST_F(CaseFile, GeoJsonInMetresIsTakenAsTheGridsWithAWarning) {
  write(
      "p.geojson",
      R"({"type": "Polygon", "coordinates": [[[500000, 0], [500002, 0], [500002, 1], [500000, 1], [500000, 0]]]})");
  const Case read = parse(plain_case, {"grid.crs=EPSG:32631", "grid.x=[499998, 500002]",
                                       "terrain.bed=[0, { value = 1, within = 'p.geojson' }]"});
  EXPECT_THAT(cells_of(read.setup.terrain.bed, read.setup.grid), ElementsAre(0, 0, 1, 1, 0, 0, 0, 0));
  EXPECT_THAT(read.plan.warnings, ElementsAre(HasSubstr("cannot be in degrees")));
}

TEST_F(CaseFile, ALakeGivenByItsLevelStartsAtRest) {
  Simulation simulation(
      parse(plain_case,
            {"grid.cell_size=0.1", "terrain.bed={ formula = 'sin(3*x) * cos(2*y)' }", "initial.level=0.3"})
          .setup);
  simulation.run_until(2);
  EXPECT_LE(simulation.statistics().max_speed, 1e-13);
}

TEST_F(CaseFile, ReadsAsWindowsSavesIt) {
  std::string wide = "\xFF\xFE";
  for (const char c : plain_case) wide += c == '\n' ? std::string("\r\0\n\0", 4) : std::string{c, 0};
  EXPECT_EQ(parse(wide).plan.as_run, parse(plain_case).plan.as_run);
  EXPECT_EQ(parse("\xEF\xBB\xBF" + plain_case).plan.as_run, parse(plain_case).plan.as_run);
  const Plan legacy = parse("title = \"Fr\xE9jus \x96 1959\"" + plain_case).plan;
  EXPECT_EQ(legacy.storage.title, "Fréjus – 1959");
  EXPECT_THAT(legacy.warnings, ElementsAre(HasSubstr("read as Windows-1252")));
  EXPECT_THAT(parse("# m\xB3/s" + plain_case).plan.warnings, testing::IsEmpty());
}

TEST_F(CaseFile, EveryExampleReadsWithoutAWarning) {
  ASSERT_FALSE(examples().empty());
  for (const Example& example : examples()) {
    const Case read = parse(std::string(example.text));
    EXPECT_EQ(read.plan.storage.title, example.title);
    EXPECT_THAT(read.plan.warnings, testing::IsEmpty()) << example.name;
  }
}

}  // namespace
}  // namespace shoal::test
