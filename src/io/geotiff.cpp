#include "io/geotiff.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/gdal.hpp"
#include "shoal/error.hpp"

namespace shoal {

void write_geotiff(const std::filesystem::path& path, const Storage& storage, const std::string& description,
                   const std::string& unit, const std::function<std::vector<double>(const Window&)>& read) {
  constexpr double nodata = -9999;
  const GdalScope gdal;
  const auto check = [&](bool succeeded) {
    if (!succeeded || gdal.failed())
      throw OutputError(fmt::format("cannot write {}: {}", path.string(), gdal.reason()));
  };
  const Grid& grid = storage.grid;
  const std::array<const char*, 5> options = {"COMPRESS=DEFLATE", "ZLEVEL=1", "PREDICTOR=3",
                                              "BIGTIFF=IF_SAFER", nullptr};
  Dataset dataset(GDALCreate(GDALGetDriverByName("GTiff"), path.c_str(), grid.columns, grid.rows, 1,
                             storage.precision == Precision::single ? GDT_Float32 : GDT_Float64,
                             options.data()));
  check(dataset != nullptr);
  place(dataset, grid, storage.crs, true);
  GDALSetMetadataItem(dataset.get(), "SHOAL_FORMAT_VERSION", std::to_string(results_format).c_str(), nullptr);
  GDALRasterBandH band = GDALGetRasterBand(dataset.get(), 1);
  GDALSetRasterNoDataValue(band, nodata);
  GDALSetRasterUnitType(band, unit.c_str());
  GDALSetDescription(band, description.c_str());

  for (int line = 0; line < grid.rows; line += strip_rows) {
    const int rows = std::min(strip_rows, grid.rows - line);
    std::vector<double> values = read({0, grid.rows - line - rows, grid.columns, rows});
    std::replace_if(
        values.begin(), values.end(), [](double x) { return std::isnan(x); }, nodata);
    check(transfer_north_up(GF_Write, band, line, rows, values.data()));
    check(GDALFlushRasterCache(band) == CE_None);
  }
  dataset.reset();
  check(true);
}

}  // namespace shoal
