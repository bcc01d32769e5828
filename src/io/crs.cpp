#include "io/crs.hpp"

#include <fmt/core.h>
#include <ogr_spatialref.h>

#include "io/gdal.hpp"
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

std::string describe(const Extent& extent) {
  return fmt::format("x = {:.10g} to {:.10g}, y = {:.10g} to {:.10g}", extent.west, extent.east, extent.south,
                     extent.north);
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
  return result;
}

}  // namespace shoal
