#include "io/rasters/netcdf_axes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/common/netcdf_file.hpp"
#include "io/common/text.hpp"
#include "io/common/units.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

struct Axis {
  double edge = 0, step = 0;
};

/// Empty unless the coordinates are evenly spaced, as far as floats can show.
std::optional<Axis> even_axis(const NetcdfFile& file, const NetcdfFile::Dimension& dimension) {
  if (dimension.length < 2 || !file.has(dimension.name) || file.dimensions(dimension.name).size() != 1)
    return {};
  std::vector<double> centres = file.read(dimension.name);
  // Longitudes may start over at a seam.
  const bool longitudes = has_word(file.text(dimension.name, "units"), {"east", "e"});
  for (std::size_t k = 1; k < centres.size() && longitudes; ++k)
    centres[k] = centres[k - 1] + std::remainder(centres[k] - centres[k - 1], 360);
  const double step = (centres.back() - centres.front()) / static_cast<double>(centres.size() - 1);
  for (std::size_t k = 0; k < centres.size(); ++k) {
    const double tolerance = 0.05 * std::abs(step) + 1e-7 * std::abs(centres[k]);
    if (!(std::abs(centres.front() + static_cast<double>(k) * step - centres[k]) < tolerance)) return {};
  }
  return Axis{centres.front() - step / 2, step};
}

bool runs_east(const NetcdfFile& file, const std::string& name) {
  return has_word(name, {"x", "lon", "longitude", "easting"}) ||
         has_word(file.text(name, "units"), {"east"}) || file.text(name, "axis") == "X";
}

}  // namespace

void read_netcdf_axes(const std::filesystem::path& path, const std::string& variable,
                      Pixels::Header& header) {
  const NetcdfFile file(path);
  header.placement.reset();
  if (!file.has(variable)) return;
  std::vector<NetcdfFile::Dimension> dimensions = file.dimensions(variable);
  if (dimensions.size() < 2) return;
  const NetcdfFile::Dimension x = dimensions.back();
  const NetcdfFile::Dimension y = dimensions[dimensions.size() - 2];
  dimensions.resize(dimensions.size() - 2);
  const auto is_time = [&](const NetcdfFile::Dimension& d) {
    return has_word(file.text(d.name, "units"), {"since"}) || has_word(d.name, {"time", "t"});
  };
  if ((runs_east(file, y.name) && !runs_east(file, x.name)) || is_time(x) || is_time(y)) {
    throw InputError(
        fmt::format("{} stores {} on ({}, {}); transpose it so that y and x come last, in that order",
                    path.string(), variable, y.name, x.name));
  }

  const std::string units = file.text(x.name, "units");
  if (!header.crs.known() && (has_word(units, {"east"}) || has_word(x.name, {"lon", "longitude"})))
    header.crs = world();
  const std::optional<Axis> across = even_axis(file, x);
  const std::optional<Axis> up = even_axis(file, y);
  // GDAL makes the unit of a projection that of its coordinates, but only at times.
  const double size =
      header.crs.geographic || !length_unit(units) ? 1 : *length_unit(units) / header.crs.metres_per_unit;
  const double scale = std::abs(size - 1) < 1e-5 ? 1 : size;
  if (across && up)
    header.placement = {scale * across->edge, scale * across->step, 0, scale * up->edge, 0, scale * up->step};

  for (const NetcdfFile::Dimension& dimension : dimensions) {
    if (static_cast<int>(dimension.length) != header.bands || !file.has(dimension.name) ||
        (header.time && !is_time(dimension)))
      continue;
    header.time = {dimension.name, file.text(dimension.name, "units"), file.text(dimension.name, "calendar"),
                   file.read(dimension.name)};
  }
}

}  // namespace shoal
