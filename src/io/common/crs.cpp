#include "io/common/crs.hpp"

#include <fmt/core.h>
#include <ogr_spatialref.h>

#include <algorithm>
#include <cmath>

#include "io/common/gdal.hpp"
#include "shoal/error.hpp"

namespace shoal {

Crs parse_crs(const std::string& text) {
  const GdalScope gdal;
  OGRSpatialReference reference;
  if (reference.SetFromUserInput(text.c_str(), OGRSpatialReference::SET_FROM_USER_INPUT_LIMITATIONS_get()) !=
      OGRERR_NONE) {
    throw InputError(fmt::format(
        R"("{}" is not a known coordinate system; give a code such as "EPSG:32756", or WKT)", text));
  }
  return crs_of(OGRSpatialReference::ToHandle(&reference));
}

bool differ(const Crs& a, const Crs& b) {
  if (!a.known() || !b.known() || a.wkt == b.wkt) return false;
  const GdalScope gdal;
  return OSRIsSame(spatial_reference(a).get(), spatial_reference(b).get()) == 0;
}

Extent converted(const Extent& extent, const Crs& from, const Crs& to) {
  if (!differ(from, to)) return extent;
  const GdalScope gdal;
  constexpr int points_per_side = 21;
  Extent result;
  if (OCTTransformBounds(transformation(from, to).get(), extent.west, extent.south, extent.east, extent.north,
                         &result.west, &result.south, &result.east, &result.north, points_per_side) == 0) {
    throw InputError(
        fmt::format("{} in {} has no place in {}; check grid.crs", describe(extent), from.name, to.name));
  }
  // A box across the 180° meridian comes back with its east before its west.
  if (result.east < result.west) result.east += 360;
  return result;
}

bool convert(const std::vector<Point*>& points, const Crs& from, const Crs& to) {
  if (!differ(from, to)) return true;
  const GdalScope gdal;
  const Transformation change = transformation(from, to);
  return std::ranges::all_of(points, [&](Point* point) {
    return OCTTransform(change.get(), 1, &point->x, &point->y, nullptr) != 0 &&
           std::isfinite(point->x + point->y);
  });
}

const Crs& world() {
  static const Crs crs = parse_crs("EPSG:4326");
  return crs;
}

}  // namespace shoal
