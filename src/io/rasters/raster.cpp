#include "io/rasters/raster.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/common/text.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

/// Fill values such as -3.4e38 are often declared with too few digits to match. Nothing real is this large.
constexpr double surely_fill = 1e30;

bool customary_fill(double value) {
  return value == -9999 || value == -99999 || value == -32767 || value == -32768;
}

}  // namespace

Raster::Raster(RasterSource source, bool frames) : source_(std::move(source)) {
  pixels_ = open_numpy(source_.path, source_.variable);
  if (!pixels_ && source_.variable.empty()) pixels_ = open_text_grid(source_.path);
  if (!pixels_ && heads_points_out_of_order(source_.path)) pixels_ = open_point_grid(source_.path);
  try {
    if (!pixels_) pixels_ = open_with_gdal(source_.path, source_.variable);
  } catch (const InputError&) {
    pixels_ = open_point_grid(source_.path);
    if (!pixels_) throw;
  }
  const int bands = header().bands;
  const bool settled = bands == 1 || frames || header().cumulative;
  if (source_.band ? *source_.band < 1 || *source_.band > bands : !settled) {
    fail(fmt::format("has bands 1 to {}; choose one with {{ file = ..., band = ... }}", bands));
  }
  band_ = source_.band.value_or(bands) - 1;
  locate();
  assume(source_.crs.value_or(header().crs));
}

Raster Raster::frame(int band) const {
  Raster other = *this;
  other.band_ = band;
  return other;
}

void Raster::fail(const std::string& message) const {
  throw InputError(fmt::format("{} {}", source_.path.string(), message));
}

void Raster::locate() {
  const Pixels::Header& stored = header();
  Placement& t = placement_;
  if (source_.x && source_.y) {
    t = {source_.x->first,
         (source_.x->second - source_.x->first) / stored.columns,
         0,
         source_.y->first,
         0,
         (source_.y->second - source_.y->first) / stored.lines};
  } else if (stored.placement) {
    t = *stored.placement;
  } else {
    fail(
        "does not say where its cells lie, or they are unevenly spaced; give the edges of its first and last "
        "columns and lines as { file = ..., x = [first, last], y = [first, last] }, or resample it with "
        "gdalwarp");
  }
  if (!std::isnormal(t[1] * t[5] - t[2] * t[4]) || !std::isfinite(t[0] + t[3])) {
    fail("has cells of no size; give their edges as { file = ..., x = [first, last], y = [first, last] }");
  }
  north_up_ = aligned() && t[5] < 0;
  if (!north_up_) return;
  t[3] += stored.lines * t[5];
  t[5] = -t[5];
}

void Raster::assume(const Crs& crs) {
  if (!crs_.known() && crs_.in_metres()) crs_ = crs;
  if (!crs_.geographic || !aligned()) return;
  // Coordinates are often stored with too few digits to close the circle exactly.
  const double around = 360 / placement_[1];
  if (around < header().columns + 0.1 && around >= 1 && std::abs(around - std::round(around)) < 0.1)
    period_ = static_cast<int>(std::lround(around));
}

Grid Raster::grid() const {
  return {header().columns, header().lines, placement_[1], placement_[5], placement_[0], placement_[3]};
}

Extent Raster::extent() const {
  const Placement& t = placement_;
  Line corners;
  for (const int i : {0, header().columns}) {
    for (const int j : {0, header().lines})
      corners.push_back({t[0] + i * t[1] + j * t[2], t[3] + i * t[4] + j * t[5]});
  }
  return extent_of(Polygon{{corners}});
}

std::string Raster::foreign_height_unit() const {
  std::string unit = lower_case(header().unit);
  if (unit == "m" || unit.starts_with("met")) return "";
  for (const char* foreign : {"ft", "foot", "feet", "cm", "mm", "km", "centimet", "millimet", "fathom"}) {
    if (unit.find(foreign) != std::string::npos) return unit;
  }
  if (crs_.metres_per_height_unit != 0)
    return crs_.metres_per_height_unit == 1 ? "" : "a unit other than the metre";
  return crs_.geographic || crs_.in_metres() ? "" : crs_.unit;
}

std::vector<double> Raster::read(const Window& window) const {
  std::vector<double> values(static_cast<std::size_t>(window.columns) * window.rows, std::nan(""));
  // In the file's own order: compressed files are slow to read backwards.
  for (int k = 0; k < window.rows; ++k) {
    const int j = north_up_ ? window.rows - 1 - k : k;
    if (window.row + j < 0 || window.row + j >= header().lines) continue;
    for (int i = global() ? 0 : std::clamp(-window.column, 0, window.columns); i < window.columns;) {
      const int column = global() ? ((window.column + i) % period_ + period_) % period_ : window.column + i;
      const int count = std::min(window.columns - i, (global() ? period_ : header().columns) - column);
      if (count <= 0) break;
      read_row(window.row + j, column, count, &values[static_cast<std::size_t>(j) * window.columns + i]);
      i += count;
    }
  }
  return values;
}

void Raster::read_row(int row, int column, int count, double* values) const {
  pixels_->read(band_, north_up_ ? header().lines - 1 - row : row, column, count, values);
  const Pixels::Packing packing = pixels_->packing(band_);
  double nodata = source_.nodata.value_or(std::nan(""));
  if (header().single && std::abs(nodata) < surely_fill) nodata = static_cast<float>(nodata);
  for (int k = 0; k < count; ++k) {
    const double stored = values[k];
    const auto place = [&] {
      const Placement& t = placement_;
      const double i = column + k + 0.5;
      return fmt::format("x = {:.10g}, y = {:.10g}", t[0] + i * t[1] + (row + 0.5) * t[2],
                         t[3] + i * t[4] + (row + 0.5) * t[5]);
    };
    if (!(std::abs(stored) < surely_fill) || stored == nodata) {
      values[k] = std::nan("");
    } else if (!source_.classes.empty()) {
      const auto found = source_.classes.find(stored);
      if (found == source_.classes.end())
        fail(fmt::format("holds the class {} at {}; add it to `classes`", stored, place()));
      values[k] = found->second;
    } else if (!source_.nodata && customary_fill(stored)) {
      fail(fmt::format(
          "holds {0} at {1}, but does not declare it as nodata; give {{ file = ..., nodata = {0} }}, or "
          "nodata = nan if it is a real value",
          stored, place()));
    } else {
      values[k] = (stored * packing.scale + packing.offset) * source_.scale.value_or(1);
    }
  }
}

}  // namespace shoal
