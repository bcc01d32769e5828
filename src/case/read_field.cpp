#include "case/read_field.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "case/formula.hpp"
#include "io/polygons.hpp"
#include "io/resample.hpp"

namespace shoal {
namespace {

std::vector<Entry> layers_of(const Entry& entry) {
  if (!entry.is_list()) return {entry};
  if (entry.items().empty()) entry.expect("at least one layer");
  return entry.items();
}

bool is_raster(const Entry& layer) {
  return layer.is_text() || (layer.is_table() && layer["file"].present());
}
bool has(const Entry& layer, std::string_view key) { return layer.is_table() && layer[key].present(); }

void check_form(const Entry& layer) {
  if (layer.is_number() || layer.is_text()) return;
  if (!layer.is_table()) layer.expect("a number, a raster's path, { formula = \"...\" }, or a list of these");
  layer.allow({"value", "file", "formula", "add", "within", "variable", "band", "nodata", "scale"});
  const auto sources = {"value", "file", "formula", "add"};
  if (std::count_if(sources.begin(), sources.end(), [&](const char* key) { return has(layer, key); }) != 1) {
    layer.fail("give exactly one of value, file, formula and add");
  }
  for (const char* key : {"variable", "band", "nodata", "scale"}) {
    if (has(layer, key) && !has(layer, "file")) layer[key].fail("this goes with `file` only; remove it");
  }
}

Raster open_raster(const Entry& layer) {
  RasterSource source;
  source.path = layer.is_text() ? layer.file() : layer["file"].file();
  if (has(layer, "variable")) source.variable = layer["variable"].text();
  if (has(layer, "band")) source.band = layer["band"].integer();
  if (has(layer, "nodata")) source.nodata = layer["nodata"].number_or_nan();
  if (has(layer, "scale")) source.scale = layer["scale"].number();
  return layer.blame([&] { return Raster(source); });
}

class FieldReader {
 public:
  FieldReader(const Grid& grid, const Crs& crs, const FieldRules& rules)
      : grid_(grid), crs_(crs), rules_(rules) {}

  [[nodiscard]] Field read(const Entry& entry) const {
    const std::vector<Entry> layers = layers_of(entry);
    for (const Entry& layer : layers) check_form(layer);
    if (layers.size() == 1 && layers[0].is_number()) return layers[0].number();
    const bool covered = is_raster(layers[0]) && !has(layers[0], "within");
    std::vector<double> field(grid_.cells(),
                              covered && !rules_.gaps_allowed ? std::nan("") : rules_.fallback);
    for (std::size_t k = 0; k < layers.size(); ++k) {
      const Entry& layer = layers[k];
      if (k > 0 && !is_raster(layer) && !has(layer, "add") && !has(layer, "within")) {
        layer.warn("this layer hides all before it; give it `within` if it should not");
      }
      lay(layer, field);
    }
    return field;
  }

 private:
  void lay(const Entry& layer, std::vector<double>& field) const {
    const bool adding = has(layer, "add");
    const Entry source = adding ? layer["add"] : layer;
    if (adding) check_form(source);
    if (adding && (has(source, "add") || has(source, "within")))
      source.fail("give a number, a raster or a formula");
    const Field values = values_of(source);
    const Cover within = has(layer, "within") ? cover_of(layer["within"]) : Cover();
    const bool raster = is_raster(source);
    const bool formula = has(source, "formula");
    for (std::size_t cell = 0; cell < field.size(); ++cell) {
      if (!within.empty() && within[cell] == 0) continue;
      const double value = values[cell];
      if (formula && !std::isfinite(value)) {
        source["formula"].fail(
            fmt::format("this is not a finite number near x = {:.10g}, y = {:.10g}; guard it with "
                        "max() or ? :",
                        grid_.x(static_cast<int>(cell % grid_.columns)),
                        grid_.y(static_cast<int>(cell / grid_.columns))));
      }
      // The layers below show through a raster's gaps.
      if (raster && std::isnan(value)) continue;
      field[cell] = adding ? field[cell] + value : value;
    }
  }

  [[nodiscard]] Field values_of(const Entry& source) const {
    if (source.is_number()) return source.number();
    if (has(source, "value")) return source["value"].number_or_nan();
    if (has(source, "formula")) {
      return source["formula"].blame([&] { return cell_means(source["formula"].text(), grid_); });
    }
    const Raster raster = open_raster(source);
    const std::string name = raster.source().path.string();
    if (const std::string unit = raster.foreign_height_unit();
        rules_.height && !raster.source().scale && !unit.empty()) {
      source.fail(fmt::format(
          "{} is in {}, so its heights may not be metres; give {{ file = ..., scale = 0.3048 }} for "
          "feet, or scale = 1 for metres",
          name, unit));
    }
    std::vector<double> values = source.blame([&] { return resample(raster, grid_, crs_); });
    if (std::all_of(values.begin(), values.end(), [](double x) { return std::isnan(x); })) {
      source.fail(
          fmt::format("{} has no value on the grid: it covers {} and the grid {}; check both, and grid.crs",
                      name, describe(extent_of(raster.grid())), describe(extent_of(grid_))));
    }
    return values;
  }

  [[nodiscard]] Cover cover_of(const Entry& polygon) const {
    const auto warn = [&](const std::string& message) { polygon.warn(message); };
    Cover result = polygon.blame([&] {
      if (polygon.is_text()) return cover(grid_, crs_, polygon.file(), "", warn);
      if (polygon.is_table()) {
        polygon.allow({"file", "layer"});
        return cover(grid_, crs_, polygon["file"].file(),
                     has(polygon, "layer") ? polygon["layer"].text() : "", warn);
      }
      if (!polygon.is_list() || polygon.items().size() < 3)
        polygon.expect("three or more [x, y] corners, or a vector file");
      std::vector<std::pair<double, double>> corners;
      for (const Entry& corner : polygon.items()) corners.push_back(corner.pair());
      return cover(grid_, corners);
    });
    if (std::find(result.begin(), result.end(), 1) == result.end()) {
      polygon.warn(fmt::format("this covers no cell's centre, so its layer does nothing; the grid covers {}",
                               describe(extent_of(grid_))));
    }
    return result;
  }

  const Grid& grid_;
  const Crs& crs_;
  const FieldRules& rules_;
};

}  // namespace

Field read_field(const Entry& entry, const Grid& grid, const Crs& crs, const FieldRules& rules) {
  return FieldReader(grid, crs, rules).read(entry);
}

std::optional<Raster> first_raster(const Entry& entry) {
  for (const Entry& layer : layers_of(entry)) {
    check_form(layer);
    if (is_raster(layer)) return open_raster(layer);
  }
  return std::nullopt;
}

}  // namespace shoal
