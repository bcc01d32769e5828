#pragma once

#include <nlohmann/json.hpp>

#include "support/files.hpp"

namespace shoal::test {

/// A folder that holds dam.toml: 40 x 3 cells, of which the first is a wall and the eastern half dry.
class DamBreak : public InFolder {
 protected:
  static constexpr std::size_t cells = 120;

  void SetUp() override {
    InFolder::SetUp();
    write("dam.toml", R"(
grid = { x = [500000, 500040], y = [1000, 1006], cells = [40, 3], crs = "EPSG:32631" }
terrain.bed = [10, { value = nan, within = [[500000, 1000], [500001, 1000], [500001, 1002], [500000, 1002]] }]
initial.depth = { formula = "x < 500020" }
gauge = [{ name = "toe", x = 500022.5, y = 1003 }, { name = "=a,\"b\"", x = 500039.5, y = 1003 }]
time.end = 1
)");
  }

  [[nodiscard]] nlohmann::json summary(const std::string& folder) const {
    return nlohmann::json::parse(read(folder + "/summary.json"));
  }
};

}  // namespace shoal::test
