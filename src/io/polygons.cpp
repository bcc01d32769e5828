#include "io/polygons.hpp"

#include <fmt/format.h>
#include <gdal_alg.h>
#include <ogr_api.h>

#include <algorithm>

#include "io/gdal.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

using Geometry = Owned<OGR_G_DestroyGeometry>;

Cover rasterize(const Grid& grid, const std::vector<Geometry>& polygons) {
  const GdalScope gdal;
  const Dataset dataset = memory_raster(grid, {}, GDT_Byte, false);
  std::vector<OGRGeometryH> handles;
  handles.reserve(polygons.size());
  for (const Geometry& polygon : polygons) handles.push_back(polygon.get());
  const std::vector<double> ones(handles.size(), 1);
  int band = 1;
  Cover result(grid.cells());
  if (GDALRasterizeGeometries(dataset.get(), 1, &band, static_cast<int>(handles.size()), handles.data(),
                              nullptr, nullptr, ones.data(), nullptr, nullptr, nullptr) != CE_None ||
      GDALRasterIO(GDALGetRasterBand(dataset.get(), 1), GF_Read, 0, 0, grid.columns, grid.rows, result.data(),
                   grid.columns, grid.rows, GDT_Byte, 0, 0) != CE_None) {
    throw InputError(fmt::format("cannot lay the polygon on the grid: {}", gdal.reason()));
  }
  return result;
}

OGRLayerH choose_layer(GDALDatasetH dataset, const std::filesystem::path& path, const std::string& name) {
  std::vector<std::string> names;
  const int count = GDALDatasetGetLayerCount(dataset);
  for (int k = 0; k < count; ++k) {
    OGRLayerH layer = GDALDatasetGetLayer(dataset, k);
    names.emplace_back(OGR_L_GetName(layer));
    if (name.empty() ? count == 1 : name == names.back()) return layer;
  }
  throw InputError(fmt::format("{} has the layers {}; choose one with within = {{ file = ..., layer = ... }}",
                               path.string(), fmt::join(names, ", ")));
}

/// Adds the polygons in a geometry, and says whether it held nothing else.
bool collect(OGRGeometryH geometry, std::vector<Geometry>& polygons) {
  const OGRwkbGeometryType type = OGR_GT_Flatten(OGR_G_GetGeometryType(geometry));
  if (OGR_GT_IsSurface(type) != 0) {
    polygons.emplace_back(OGR_G_GetLinearGeometry(geometry, 0, nullptr));
    return true;
  }
  if (OGR_GT_IsSubClassOf(type, wkbGeometryCollection) == 0) return false;
  for (int k = 0; k < OGR_G_GetGeometryCount(geometry); ++k) {
    if (!collect(OGR_G_GetGeometryRef(geometry, k), polygons)) return false;
  }
  return true;
}

/// GeoJSON that names no system is in degrees by its standard, but many programs write metres there.
bool is_projected_geojson(GDALDatasetH dataset, OGRLayerH layer) {
  OGREnvelope box;
  return GDALGetDriverShortName(GDALGetDatasetDriver(dataset)) == std::string_view("GeoJSON") &&
         OGR_L_GetExtent(layer, &box, 1) == OGRERR_NONE &&
         std::max({-box.MinX, box.MaxX, -box.MinY, box.MaxY}) > 720;
}

}  // namespace

Cover cover(const Grid& grid, const std::vector<std::pair<double, double>>& corners) {
  OGRGeometryH ring = OGR_G_CreateGeometry(wkbLinearRing);
  for (const auto& [x, y] : corners) OGR_G_AddPoint_2D(ring, x, y);
  OGR_G_AddPoint_2D(ring, corners[0].first, corners[0].second);
  std::vector<Geometry> polygons;
  polygons.emplace_back(OGR_G_CreateGeometry(wkbPolygon));
  OGR_G_AddGeometryDirectly(polygons[0].get(), ring);
  return rasterize(grid, polygons);
}

Cover cover(const Grid& grid, const Crs& crs, const std::filesystem::path& path, const std::string& layer,
            const std::function<void(const std::string&)>& warn) {
  const GdalScope gdal;
  const Dataset dataset(
      GDALOpenEx(path.c_str(), GDAL_OF_VECTOR | GDAL_OF_VERBOSE_ERROR, nullptr, nullptr, nullptr));
  if (!dataset) {
    throw InputError(fmt::format("{} is not a vector file that GDAL reads ({}); convert it to GeoPackage",
                                 path.string(), gdal.reason()));
  }
  OGRLayerH features = choose_layer(dataset.get(), path, layer);
  std::vector<Geometry> polygons;
  for (int number = 1;; ++number) {
    const Owned<OGR_F_Destroy> feature(OGR_L_GetNextFeature(features));
    if (!feature) break;
    OGRGeometryH geometry = OGR_F_GetGeometryRef(feature.get());
    if (geometry == nullptr || collect(geometry, polygons)) continue;
    throw InputError(fmt::format("feature {} of {} is a {}; keep only polygons, or buffer it into one",
                                 number, path.string(), OGR_G_GetGeometryName(geometry)));
  }
  if (gdal.failed())
    throw InputError(fmt::format("{} is damaged ({}); export it again", path.string(), gdal.reason()));
  if (polygons.empty())
    throw InputError(fmt::format("{} holds no polygon; give a file that does", path.string()));

  const Crs own = crs_of(OGR_L_GetSpatialRef(features));
  if (differ(own, crs) && own.geographic && is_projected_geojson(dataset.get(), features)) {
    warn(fmt::format("{} names no CRS and cannot be in degrees, so it is taken to be in the grid's",
                     path.string()));
  } else if (differ(own, crs)) {
    const Transformation to_grid = transformation(own, crs);
    for (const Geometry& polygon : polygons) {
      if (OGR_G_Transform(polygon.get(), to_grid.get()) == OGRERR_NONE) continue;
      throw InputError(fmt::format(
          "the coordinates in {} do not fit its system, {}; assign the right one with ogr2ogr -a_srs",
          path.string(), own.name));
    }
  }
  return rasterize(grid, polygons);
}

}  // namespace shoal
