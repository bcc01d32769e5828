#include "io/gdal.hpp"

#include <cpl_conv.h>
#include <fmt/core.h>

#include <array>
#include <mutex>
#include <new>

#include "shoal/error.hpp"

namespace shoal {
namespace {

void keep_first_failure(CPLErr level, CPLErrorNum /*number*/, const char* message) {
  auto& failure = *static_cast<std::string*>(CPLGetErrorHandlerUserData());
  if (level >= CE_Failure && failure.empty()) failure = message;
}

}  // namespace

GdalScope::GdalScope() {
  static std::once_flag once;
  std::call_once(once, [] {
    GDALAllRegister();
    // Left alone, GDAL rounds text grids to single precision, or to integers if they start with one.
    CPLSetConfigOption("AAIGRID_DATATYPE", "Float64");
    CPLSetConfigOption("GRASSASCIIGRID_DATATYPE", "Float64");
    // Rasters are read and written once, in order, so a large cache would only take memory.
    if (CPLGetConfigOption("GDAL_CACHEMAX", nullptr) == nullptr) GDALSetCacheMax64(GIntBig{64} << 20);
  });
  CPLPushErrorHandlerEx(keep_first_failure, &failure_);
}

GdalScope::~GdalScope() { CPLPopErrorHandler(); }

void place(const Dataset& dataset, const Grid& grid, const Crs& crs, bool north_up) {
  std::array<double, 6> transform = {grid.west, grid.cell_width,
                                     0,         north_up ? grid.north() : grid.south,
                                     0,         north_up ? -grid.cell_height : grid.cell_height};
  GDALSetGeoTransform(dataset.get(), transform.data());
  if (crs.known()) GDALSetSpatialRef(dataset.get(), spatial_reference(crs).get());
}

bool transfer_north_up(GDALRWFlag direction, GDALRasterBandH band, int line, int rows, double* values) {
  const int columns = GDALGetRasterBandXSize(band);
  const GSpacing pitch = columns;
  constexpr GSpacing size = sizeof(double);
  return GDALRasterIOEx(band, direction, 0, line, columns, rows, values + pitch * (rows - 1), columns, rows,
                        GDT_Float64, size, -pitch * size, nullptr) == CE_None;
}

Dataset memory_raster(const Grid& grid, const Crs& crs, GDALDataType type, bool north_up) {
  Dataset dataset(GDALCreate(GDALGetDriverByName("MEM"), "", grid.columns, grid.rows, 1, type, nullptr));
  if (!dataset) throw std::bad_alloc();
  place(dataset, grid, crs, north_up);
  return dataset;
}

SpatialReference spatial_reference(const Crs& crs) {
  if (!crs.known()) return nullptr;
  SpatialReference reference(OSRNewSpatialReference(crs.wkt.c_str()));
  OSRSetAxisMappingStrategy(reference.get(), OAMS_TRADITIONAL_GIS_ORDER);
  return reference;
}

Crs crs_of(OGRSpatialReferenceH reference) {
  if (reference == nullptr) return {};
  Crs crs;
  crs.geographic = OSRIsGeographic(reference) != 0;
  char* unit = nullptr;
  crs.metres_per_unit = OSRGetLinearUnits(reference, &unit);
  crs.unit = crs.geographic || unit == nullptr ? "degree" : unit;
  crs.metres_per_height_unit =
      OSRIsVertical(reference) != 0 ? OSRGetTargetLinearUnits(reference, "VERT_CS", nullptr) : 0;
  const char* name = OSRGetName(reference);
  // A local system says nothing of where it is, and a GeoPackage uses a geographic one so named for "none".
  if (OSRIsLocal(reference) != 0) return crs;
  if (name != nullptr && std::string_view(name).starts_with("Undefined")) return {};
  crs.name = name != nullptr ? name : "an unnamed system";
  char* wkt = nullptr;
  const std::array<const char*, 2> options = {"FORMAT=WKT2_2018", nullptr};
  OSRExportToWktEx(reference, &wkt, options.data());
  crs.wkt = wkt != nullptr ? wkt : "";
  CPLFree(wkt);
  return crs;
}

Transformation transformation(const Crs& from, const Crs& to) {
  const GdalScope gdal;
  Transformation result(
      OCTNewCoordinateTransformation(spatial_reference(from).get(), spatial_reference(to).get()));
  if (!result)
    throw InputError(fmt::format("cannot convert from {} to {}: {}", from.name, to.name, gdal.reason()));
  return result;
}

}  // namespace shoal
