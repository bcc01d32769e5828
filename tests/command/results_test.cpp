#include <cmath>
#include <sstream>

#include "command/dam_break.hpp"
#include "io/results/frame_file.hpp"

namespace shoal::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

class Results : public DamBreak {
 protected:
  void run(const std::string& arguments) const {
    const Outcome outcome = shell("shoal run --quiet " + arguments);
    ASSERT_EQ(outcome.code, 0) << outcome.output;
  }

  [[nodiscard]] Values last_frame(const std::string& folder, const std::string& variable) const {
    const Values all = read_variable(folder + "/results.nc", variable);
    return {all.end() - cells, all.end()};
  }
};

TEST_F(Results, FramesHoldTheSimulationAtExactlyTheTimesAskedFor) {
  run("dam.toml --out r --set output.interval=0.3 --set output.precision=double");
  EXPECT_THAT(read_variable("r/results.nc", "time"), ElementsAre(0, 0.3, 0.6, 0.9, 1));
  EXPECT_THAT(read_variable("r/results.nc", "y"), ElementsAre(1001, 1003, 1005));
  Simulation simulation(read_case({path("dam.toml")}).setup);
  simulation.run_until(1);
  EXPECT_EQ(largest_difference(last_frame("r", "depth"), simulation.read(Quantity::depth)), 0);
  EXPECT_EQ(largest_difference(last_frame("r", "velocity_x"), simulation.read(Quantity::velocity_x)), 0);
  EXPECT_EQ(largest_difference(read_variable("r/results.nc", "bed"), simulation.read(Quantity::bed)), 0);
  const Values level = last_frame("r", "level");
  EXPECT_EQ(level[62], simulation.at(Quantity::level, 22, 1));
  EXPECT_TRUE(std::isnan(level[79]));

  run("dam.toml --out short --set time.end=0.6 --set output.precision=double");
  const Values all = read_variable("r/results.nc", "depth");
  EXPECT_LE(
      largest_difference({all.begin() + 2 * cells, all.begin() + 3 * cells}, last_frame("short", "depth")),
      0.01);
}

TEST_F(Results, DoNotDependOnWhatIsStored) {
  run("dam.toml --out all --set output.interval=0.01 --set output.precision=double");
  run("dam.toml --out none --set 'output.times=[]' --set 'gauge=[]' --set output.precision=double");
  EXPECT_THAT(read_variable("none/results.nc", "time"), ElementsAre(0, 1));
  EXPECT_EQ(largest_difference(last_frame("all", "depth"), last_frame("none", "depth")), 0);
  EXPECT_EQ(read("all/max_speed.tif"), read("none/max_speed.tif"));
}

TEST_F(Results, MapsLieWhereTheGridDoesAndAreNodataWhereNeverWet) {
  run("dam.toml --out r");
  Simulation simulation(read_case({path("dam.toml")}).setup);
  simulation.run_until(1);
  const std::vector<std::pair<std::string, Quantity>> maps = {{"max_depth", Quantity::max_depth},
                                                              {"max_level", Quantity::max_level},
                                                              {"max_speed", Quantity::max_speed},
                                                              {"arrival_time", Quantity::arrival_time},
                                                              {"hazard", Quantity::hazard}};
  for (const auto& [name, quantity] : maps) {
    const RasterFile map = read_raster("r/" + name + ".tif");
    EXPECT_THAT(map.transform, ElementsAre(500000, 1, 0, 1006, 0, -2));
    EXPECT_EQ(map.crs, "WGS 84 / UTM zone 31N");
    EXPECT_EQ(map.values[22], static_cast<float>(simulation.at(quantity, 22, 2))) << name;
    EXPECT_NE(map.values[0], map.nodata);
    EXPECT_EQ(map.values[80], map.nodata);
    EXPECT_EQ(map.values[39], map.nodata);
  }
}

TEST_F(Results, MapOfLimitingCellsAccountsForEveryStepButTheLast) {
  run("dam.toml --out r --set numerics.precision=single");
  double steps = 0;
  for (const double count : read_raster("r/limiting_steps.tif").values) steps += std::max(count, 0.0);
  EXPECT_EQ(steps + 1, summary("r")["steps"]);
}

TEST_F(Results, ServeAsTheInputOfAnotherCase) {
  run("dam.toml --out r");
  const std::string next = "time.end = 1\nterrain.bed = { file = 'r/results.nc', variable = 'bed' }\n";
  const auto [setup, plan] =
      parse(next + "initial.depth = { file = 'r/results.nc', variable = 'depth', band = 51 }");
  EXPECT_EQ(describe(extent_of(setup.grid)), "x = 500000 to 500040, y = 1000 to 1006");
  EXPECT_EQ(plan.storage.crs.name, "WGS 84 / UTM zone 31N");
  EXPECT_TRUE(std::isnan(cells_of(setup.terrain.bed, setup.grid)[0]));
  EXPECT_EQ(cells_of(*setup.initial.depth, setup.grid)[22], last_frame("r", "depth")[22]);
  EXPECT_THAT(refusal(next + "initial.depth = 'r/results.nc'"),
              HasSubstr("holds the variables depth, level"));
  EXPECT_THAT(refusal(next + "initial.depth = { file = 'r/results.nc', variable = 'depth' }"),
              HasSubstr("has bands 1 to 51"));
}

TEST_F(Results, GaugesHaveARowForEachTimeAndKeepNamesAsText) {
  run("dam.toml --out r --set output.gauge_interval=0.5 --set output.precision=double");
  std::vector<std::string> rows;
  std::istringstream text(read("r/gauges.csv"));
  for (std::string row; std::getline(text, row);) rows.push_back(row);
  ASSERT_EQ(rows.size(), 7);
  EXPECT_EQ(rows[0], "time,gauge,depth,level,velocity_x,velocity_y");
  EXPECT_EQ(rows[4], R"(0.5,"'=a,""b""",0,10,0,0)");
  ASSERT_THAT(rows[5], testing::StartsWith("1,toe,"));
  EXPECT_EQ(std::stod(rows[5].substr(6)), last_frame("r", "depth")[62]);
}

TEST_F(Results, SummaryBalancesTheVolume) {
  run("dam.toml --out r --set boundary.east=open --set time.end=10 --threads 3");
  const nlohmann::json s = summary("r");
  for (const char* key :
       {"steps", "solver_seconds", "wall_seconds", "cell_updates_per_second", "fveg_share", "max_speed"}) {
    EXPECT_GT(s.at(key).get<double>(), 0) << key;
  }
  EXPECT_EQ(s["format_version"], 1);
  EXPECT_EQ(s["status"], "completed");
  EXPECT_EQ(s["cells"], cells);
  EXPECT_EQ(s["threads"], 3);
  EXPECT_EQ(s["simulated_seconds"], 10);
  EXPECT_EQ(s["min_depth"], 0);
  const nlohmann::json& volume = s["volume"];
  EXPECT_EQ(volume["initial"], 59 * 2);
  EXPECT_GT(volume["outflow"], 5);
  EXPECT_NEAR(volume["final"].get<double>() + volume["outflow"].get<double>(), 59 * 2, 1e-11);
}

TEST_F(Results, TheCaseAsRunGivesThemAgain) {
  run("dam.toml --out r --set numerics.scheme=muscl");
  EXPECT_THAT(read("r/case.toml"), AllOf(HasSubstr("scheme = \"muscl\""), HasSubstr("cfl = ")));
  run("r/case.toml --out again");
  EXPECT_EQ(read("again/gauges.csv"), read("r/gauges.csv"));
}

TEST_F(Results, AFileThatCannotBeCreatedIsNotBlamedOnPermissions) {
  const Storage storage = read_case({path("dam.toml")}).plan.storage;
  EXPECT_THAT([&] { const FrameFile file(path("absent/results.nc"), storage); },
              testing::ThrowsMessage<OutputError>(HasSubstr("results.nc: the file could not be created")));
}

}  // namespace
}  // namespace shoal::test
