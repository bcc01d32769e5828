#include <cpl_conv.h>
#include <cpl_string.h>
#include <fmt/format.h>

#include <cmath>

#include "io/common/gdal.hpp"
#include "io/rasters/netcdf_axes.hpp"
#include "io/rasters/pixels.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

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

bool is_netcdf(const std::string& name) {
  const std::array<const char*, 2> drivers = {"netCDF", nullptr};
  return GDALIdentifyDriverEx(name.c_str(), GDAL_OF_RASTER, drivers.data(), nullptr) != nullptr;
}

class GdalGrid : public Pixels {
 public:
  GdalGrid(std::filesystem::path path, const std::string& variable) : path_(std::move(path)) {
    const GdalScope gdal;
    open(variable, gdal);
    header.columns = GDALGetRasterXSize(dataset_.get());
    header.lines = GDALGetRasterYSize(dataset_.get());
    header.bands = GDALGetRasterCount(dataset_.get());
    if (std::max(header.columns, header.lines) > longest_side)
      fail(fmt::format("has a side of over {} cells; crop it", longest_side));
    if (Placement placement{}; GDALGetGeoTransform(dataset_.get(), placement.data()) == CE_None)
      header.placement = placement;
    header.crs = crs_of(GDALGetSpatialRef(dataset_.get()));
    header.unit = GDALGetRasterUnitType(band(0));
    header.single = GDALGetRasterDataType(band(0)) == GDT_Float32;
    if (GDALGetDriverShortName(GDALGetDatasetDriver(dataset_.get())) != std::string_view("netCDF")) return;
    const char* name = GDALGetMetadataItem(band(0), "NETCDF_VARNAME", nullptr);
    read_netcdf_axes(path_, name != nullptr ? name : variable, header);
  }

  void read(int number, int line, int column, int count, double* values) override {
    const GdalScope gdal;
    std::vector<unsigned char> valid(count);
    if (GDALRasterIO(band(number), GF_Read, column, line, count, 1, values, count, 1, GDT_Float64, 0, 0) !=
            CE_None ||
        GDALRasterIO(GDALGetMaskBand(band(number)), GF_Read, column, line, count, 1, valid.data(), count, 1,
                     GDT_Byte, 0, 0) != CE_None ||
        gdal.failed()) {
      fail(fmt::format("is damaged or cut short ({}); export it again", gdal.reason()));
    }
    for (int k = 0; k < count; ++k) values[k] = valid[k] != 0 ? values[k] : std::nan("");
  }

  [[nodiscard]] Packing packing(int number) const override {
    return {GDALGetRasterScale(band(number), nullptr), GDALGetRasterOffset(band(number), nullptr)};
  }

 private:
  [[nodiscard]] GDALRasterBandH band(int number) const {
    return GDALGetRasterBand(dataset_.get(), number + 1);
  }
  [[noreturn]] void fail(const std::string& message) const {
    throw InputError(fmt::format("{} {}", path_.string(), message));
  }

  void open(const std::string& variable, const GdalScope& gdal) {
    const auto open_raster = [](const std::string& name) {
      // The lines of a NetCDF variable in the file's order, which its coordinates describe.
      CPLSetThreadLocalConfigOption("GDAL_NETCDF_BOTTOMUP", is_netcdf(name) ? "NO" : nullptr);
      Dataset dataset(
          GDALOpenEx(name.c_str(), GDAL_OF_RASTER | GDAL_OF_VERBOSE_ERROR, nullptr, nullptr, nullptr));
      CPLSetThreadLocalConfigOption("GDAL_NETCDF_BOTTOMUP", nullptr);
      return dataset;
    };
    dataset_ = open_raster(path_.string());
    if (!dataset_)
      fail(fmt::format("is not a raster that GDAL reads ({}); convert it to GeoTIFF", gdal.reason()));
    const std::vector<std::string> variables = variables_of(dataset_.get());
    if (!variable.empty()) {
      dataset_ = open_raster(fmt::format("NETCDF:\"{}\":{}", path_.string(), variable));
      if (!dataset_) {
        fail(fmt::format("has no NetCDF variable \"{}\"; {}", variable,
                         variables.empty() ? "leave `variable` out"
                                           : fmt::format("choose one of {}", fmt::join(variables, ", "))));
      }
    }
    if (GDALGetRasterCount(dataset_.get()) > 0) return;
    fail(fmt::format("holds the variables {}; choose one with {{ file = ..., variable = ... }}",
                     fmt::join(variables, ", ")));
  }

  std::filesystem::path path_;
  Dataset dataset_;
};

}  // namespace

std::unique_ptr<Pixels> open_with_gdal(const std::filesystem::path& path, const std::string& variable) {
  return std::make_unique<GdalGrid>(path, variable);
}

}  // namespace shoal
