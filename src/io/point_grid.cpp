// A table of x, y and z on a regular grid, in any order. GDAL reads only those that run along x first.
#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/pixels.hpp"
#include "io/table.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

struct Nodes {
  explicit Nodes(std::vector<double> places) {
    std::sort(places.begin(), places.end());
    places.erase(std::unique(places.begin(), places.end()), places.end());
    first = places.front();
    count = static_cast<int>(places.size());
    step = (places.back() - first) / (count - 1);
  }

  /// −1 if it lies between nodes.
  [[nodiscard]] int number_of(double place) const {
    const double steps = (place - first) / step;
    return std::abs(steps - std::round(steps)) < 0.02 ? static_cast<int>(std::lround(steps)) : -1;
  }

  double first, step;
  int count;
};

class PointGrid : public Pixels {
 public:
  explicit PointGrid(const Table& table) {
    const std::vector<double> x = table.numbers(table.find({"x", "lon", "longitude", "easting"}).value_or(0));
    const std::vector<double> y = table.numbers(table.find({"y", "lat", "latitude", "northing"}).value_or(1));
    const std::vector<double> z = table.numbers(table.find({"z"}).value_or(2), true);
    const Nodes columns(x);
    const Nodes lines(y);
    const std::size_t cells = static_cast<std::size_t>(columns.count) * lines.count;
    const auto refuse = [&](std::size_t row) {
      table.fail(row,
                 "the points do not fill a regular grid, once each; make a raster of them with gdal_grid");
    };
    if (cells != z.size()) refuse(0);
    values_.assign(cells, HUGE_VAL);
    for (std::size_t row = 0; row < cells; ++row) {
      const int i = columns.number_of(x[row]);
      const int j = lines.number_of(y[row]);
      if (i < 0 || j < 0 || values_[static_cast<std::size_t>(j) * columns.count + i] != HUGE_VAL) refuse(row);
      values_[static_cast<std::size_t>(j) * columns.count + i] = z[row];
    }
    header.columns = columns.count;
    header.lines = lines.count;
    header.placement = {
        columns.first - columns.step / 2, columns.step, 0, lines.first - lines.step / 2, 0, lines.step};
  }

  void read(int /*band*/, int line, int column, int count, double* values) override {
    std::copy_n(&values_[static_cast<std::size_t>(line) * header.columns + column], count, values);
  }

 private:
  std::vector<double> values_;
};

}  // namespace

std::unique_ptr<Pixels> open_point_grid(const std::filesystem::path& path) {
  if (!has_word(path.extension().string(), {"xyz", "txt", "csv", "dat", "tt"})) return nullptr;
  const Table table = Table::read(path);
  return table.columns() == 3 ? std::make_unique<PointGrid>(table) : nullptr;
}

}  // namespace shoal
