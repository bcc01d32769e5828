#include "io/series_file.hpp"
#include "support/files.hpp"

namespace shoal::test {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

class SeriesFiles : public InFolder {
 protected:
  [[nodiscard]] Values values(const std::string& bytes, SeriesFile file = {}) const {
    write("s.csv", bytes);
    file.path = path("s.csv");
    const Series series = read_series_file(file);
    return {series(0), series(60), series(120)};
  }
};

const Values clean = {0.5, -1.25, 2};

TEST_F(SeriesFiles, ReadAlikeHoweverTheyWereSaved) {
  for (const char* bytes : {
           "time,level\n0,0.5\n60,-1.25\n120,2\n",
           "0,0.5\n60,-1.25\n120,2",
           "\xEF\xBB\xBF\"time\",\"level\"\r\n\"0\",\"0.5\"\r\n\"60\",\"-1.25\"\r\n\"120\",\"2\"\r\n",
           "time;level\r0;0,5\r60;-1,25\r120;2\r",
           "time,level\n0,\"0,5\"\n60,\"-1,25\"\n120,2\n",
           "Tide at Fr\xE9jus, 2 December\n\nTime (s)\tLevel (m)\n0\t5e-1\n\n60\t-1.25\n# late\n120\t+2\n",
           "time(s)     water surface(m)\n  0   0.5\n 60\t-1.25\n120    2\n",
           "time,level,\n120,2,\n60,-1.25,\n0,0.5,\n,,\n",
           "level,TIME\n0.5,0\n-1.25,60\n2,120\n",
       }) {
    EXPECT_EQ(values(bytes), clean) << bytes;
  }
}

TEST_F(SeriesFiles, TakeAColumnAndATimeUnit) {
  const std::string bytes = "time (min),a,Bridge\n0,9,0.5\n1,9,-1.25\n2,9,2\n";
  EXPECT_EQ(values(bytes, {{}, "bridge", 60}), clean);
  EXPECT_EQ(values(bytes, {{}, 3, 60}), clean);
  write("s.csv", bytes);
  const Case read = parse(
      "grid = { x = [0, 1], y = [0, 1], cell_size = 1 }\nterrain.bed = 0\ntime.end = 1\n"
      "boundary.west = { type = 'level', level = { file = 's.csv', column = 'Bridge', time_unit = 'min' } }");
  EXPECT_EQ(read.setup.boundary.west.level(90), 0.375);
}

TEST_F(SeriesFiles, ThatAreAmbiguousAreRefusedWithTheLine) {
  const std::vector<std::pair<std::string, std::string>> faults = {
      {"t,a\n0,1\n60,n/a\n", "s.csv:3: column 2 holds \"n/a\""},
      {"t,a\n0,1O\n60,1\n120,2\n", "s.csv:2: column 2 holds \"1O\""},
      {"t,a\n0,\n60,1\n120,2\n", "s.csv:2: column 2 holds \"\""},
      {"t,a\n0,1\n60,1\n30,2\n", "s.csv:4: time 30 follows 60"},
      {"t,a\n0,1\n0,2\n", "s.csv:3: time 0 follows 0"},
      {"t,a\n0,1.5\n\"1,200\",2\n", "s.csv:3: \"1,200\" may hold a decimal mark or a thousands separator"},
      {"t;a\n0;1,5\n1.200;2\n", "s.csv:3: \"1.200\" may hold"},
      {"t,a\n0,1\n60,1,5\n", "s.csv:3: this row has 3 cells"},
      {"t,a,b\n0,1,2\n", R"(has the columns "t", "a", "b")"},
      {"time (h),a\n0,1\n", "time_unit"},
      {"", "no row with two numbers"},
  };
  for (const auto& fault : faults) {
    EXPECT_THAT([&] { (void)values(fault.first); }, ThrowsMessage<InputError>(HasSubstr(fault.second)));
  }
}

}  // namespace
}  // namespace shoal::test
