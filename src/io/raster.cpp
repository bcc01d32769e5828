#include "io/raster.hpp"

#include <cpl_string.h>
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/gdal.hpp"
#include "io/text.hpp"
#include "io/text_grid.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

/// Fill values such as -3.4e38 are often declared with too few digits to match. Nothing real is this large.
constexpr double surely_fill = 1e30;

bool customary_fill(double value) {
  return value == -9999 || value == -99999 || value == -32767 || value == -32768;
}

std::vector<std::string> variables_of(GDALDatasetH dataset) {
  std::vector<std::string> names;
  char** list = GDALGetMetadata(dataset, "SUBDATASETS");
  while (const char* name =
             CSLFetchNameValue(list, fmt::format("SUBDATASET_{}_NAME", names.size() + 1).c_str())) {
    const std::string_view full = name;
    names.emplace_back(full.substr(full.rfind(':') + 1));
  }
  return names;
}

}  // namespace

Raster::Raster(RasterSource source) : source_(std::move(source)) {
  open();
  locate();
  if (GDALGetDriverShortName(GDALGetDatasetDriver(dataset_.get())) == std::string_view("AAIGrid")) {
    check_text_grid(source_.path, grid_.cells());
  }
}

void Raster::fail(const std::string& message) const {
  throw InputError(fmt::format("{} {}", source_.path.string(), message));
}

void Raster::open() {
  const GdalScope gdal;
  const auto open_raster = [](const std::string& name) {
    return Dataset(
        GDALOpenEx(name.c_str(), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR, nullptr, nullptr, nullptr));
  };
  Dataset dataset = open_raster(source_.path.string());
  if (!dataset)
    fail(fmt::format("is not a raster that GDAL reads ({}); convert it to GeoTIFF", gdal.reason()));
  const std::vector<std::string> variables = variables_of(dataset.get());
  if (!source_.variable.empty()) {
    dataset = open_raster(fmt::format("NETCDF:\"{}\":{}", source_.path.string(), source_.variable));
    if (!dataset) {
      fail(fmt::format("has no NetCDF variable \"{}\"; {}", source_.variable,
                       variables.empty() ? "leave `variable` out"
                                         : fmt::format("choose one of {}", fmt::join(variables, ", "))));
    }
  }
  const int bands = GDALGetRasterCount(dataset.get());
  if (bands == 0) {
    fail(fmt::format("holds the variables {}; choose one with {{ file = ..., variable = ... }}",
                     fmt::join(variables, ", ")));
  }
  if (source_.band ? *source_.band < 1 || *source_.band > bands : bands > 1) {
    fail(fmt::format("has bands 1 to {}; choose one with {{ file = ..., band = ... }}", bands));
  }
  band_ = GDALGetRasterBand(dataset.get(), source_.band.value_or(1));
  dataset_ = std::move(dataset);
}

void Raster::locate() {
  const GdalScope gdal;
  std::array<double, 6> t{};
  if (GDALGetGeoTransform(dataset_.get(), t.data()) != CE_None) {
    fail(
        "does not say where its cells lie, or they are unevenly spaced; georeference it with gdal_translate "
        "-a_ullr or gdalwarp");
  }
  if (t[2] != 0 || t[4] != 0 || !(t[1] > 0) || !(std::abs(t[5]) > 0)) {
    fail("is rotated, or runs from east to west; align it with the axes by gdalwarp");
  }
  const int rows = GDALGetRasterYSize(dataset_.get());
  north_up_ = t[5] < 0;
  grid_ = {GDALGetRasterXSize(dataset_.get()),   rows, t[1], std::abs(t[5]), t[0],
           north_up_ ? t[3] + rows * t[5] : t[3]};
  crs_ = crs_of(GDALGetSpatialRef(dataset_.get()));
}

std::string Raster::foreign_height_unit() const {
  std::string unit = lower_case(GDALGetRasterUnitType(band_));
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
  const int first = std::max(window.column, 0);
  const int count = std::min(window.column + window.columns, grid_.columns) - first;
  // In the file's own order: compressed and text files are slow to read backwards.
  for (int k = 0; k < window.rows && count > 0; ++k) {
    const int j = north_up_ ? window.rows - 1 - k : k;
    if (window.row + j < 0 || window.row + j >= grid_.rows) continue;
    read_row(window.row + j, first, count,
             &values[static_cast<std::size_t>(j) * window.columns + first - window.column]);
  }
  return values;
}

void Raster::read_row(int row, int column, int count, double* values) const {
  const GdalScope gdal;
  const int line = north_up_ ? grid_.rows - 1 - row : row;
  std::vector<unsigned char> valid(count);
  if (GDALRasterIO(band_, GF_Read, column, line, count, 1, values, count, 1, GDT_Float64, 0, 0) != CE_None ||
      GDALRasterIO(GDALGetMaskBand(band_), GF_Read, column, line, count, 1, valid.data(), count, 1, GDT_Byte,
                   0, 0) != CE_None) {
    fail(fmt::format("is damaged or cut short ({}); export it again", gdal.reason()));
  }
  const double scale = GDALGetRasterScale(band_, nullptr);
  const double offset = GDALGetRasterOffset(band_, nullptr);
  const bool single = GDALGetRasterDataType(band_) == GDT_Float32;
  const double nodata = source_.nodata.value_or(std::nan(""));
  for (int k = 0; k < count; ++k) {
    const double stored = values[k];
    if (valid[k] == 0 || !(std::abs(stored) < surely_fill) ||
        stored == (single ? static_cast<float>(nodata) : nodata)) {
      values[k] = std::nan("");
      continue;
    }
    if (!source_.nodata && customary_fill(stored)) {
      fail(
          fmt::format("holds {0} at x = {1:.10g}, y = {2:.10g}, but does not declare it as nodata; give "
                      "{{ file = ..., nodata = {0} }}, or nodata = nan if it is a real value",
                      stored, grid_.x(column + k), grid_.y(row)));
    }
    values[k] = (stored * scale + offset) * source_.scale.value_or(1);
  }
}

}  // namespace shoal
