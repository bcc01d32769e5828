#include "io/resample.hpp"

#include <cpl_string.h>
#include <fmt/core.h>
#include <gdal_utils.h>

#include <algorithm>
#include <cmath>

#include "io/gdal.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

/// Whether the grid's edges are all edges of the raster, one for one, to a thousandth of a cell.
bool coincide(const Grid& raster, const Grid& grid) {
  const auto along = [](double start, double end, int cells, double origin, double size) {
    const double first = (start - origin) / size;
    return std::abs(first - std::round(first)) < 1e-3 && std::abs((end - start) / size - cells) < 1e-3 &&
           std::abs(first) < 1e9;
  };
  return along(grid.west, grid.east(), grid.columns, raster.west, raster.cell_width) &&
         along(grid.south, grid.north(), grid.rows, raster.south, raster.cell_height);
}

Grid part_of(const Grid& grid, const Window& window) {
  return {window.columns,
          window.rows,
          grid.cell_width,
          grid.cell_height,
          grid.west + window.column * grid.cell_width,
          grid.south + window.row * grid.cell_height};
}

/// The raster's cells under an extent, with a margin for interpolation. It may reach a little beyond the
/// raster, because GDAL averages wrongly in a cell that straddles its source's edge.
Window cells_under(const Grid& raster, const Extent& extent, int margin) {
  const auto index = [&](double position, double origin, double size, int cells, int shift) {
    return static_cast<int>(
        std::clamp<double>(std::floor((position - origin) / size) + shift, -margin, cells + margin));
  };
  const int column = index(extent.west, raster.west, raster.cell_width, raster.columns, -2);
  const int row = index(extent.south, raster.south, raster.cell_height, raster.rows, -2);
  return {column, row, index(extent.east, raster.west, raster.cell_width, raster.columns, 3) - column,
          index(extent.north, raster.south, raster.cell_height, raster.rows, 3) - row};
}

void transfer(GDALRWFlag direction, const Dataset& memory, const Grid& grid, double* values) {
  if (!transfer_north_up(direction, GDALGetRasterBand(memory.get(), 1), 0, grid.rows, values))
    throw std::bad_alloc();
}

void warp(const Raster& raster, const Window& window, const Grid& target, const Crs& crs, bool average,
          double* values) {
  const GdalScope gdal;
  const bool reproject = differ(raster.crs(), crs);
  const Grid part = part_of(raster.grid(), window);
  const Dataset from = memory_raster(part, reproject ? raster.crs() : Crs{}, GDT_Float64, true);
  transfer(GF_Write, from, part, raster.read(window).data());
  const Dataset to = memory_raster(target, reproject ? crs : Crs{}, GDT_Float64, true);
  transfer(GF_Write, to, target, values);

  CPLStringList arguments(
      CSLTokenizeString(average ? "-r average" : "-r bilinear -wo XSCALE=1 -wo YSCALE=1"));
  for (const char* word : {"-srcnodata", "nan", "-dstnodata", "nan", "-et", "0", "-novshift"})
    arguments.AddString(word);
  const Owned<GDALWarpAppOptionsFree> options(GDALWarpAppOptionsNew(arguments.List(), nullptr));
  GDALDatasetH source = from.get();
  if (GDALWarp(nullptr, to.get(), 1, &source, static_cast<GDALWarpAppOptions*>(options.get()), nullptr) ==
      nullptr) {
    throw InputError(
        fmt::format("cannot resample {} onto the grid: {}", raster.source().path.string(), gdal.reason()));
  }
  transfer(GF_Read, to, target, values);
}

}  // namespace

std::vector<double> resample(const Raster& raster, const Grid& grid, const Crs& crs) {
  const Grid& own = raster.grid();
  if (!differ(raster.crs(), crs) && coincide(own, grid)) {
    return raster.read({static_cast<int>(std::lround((grid.west - own.west) / own.cell_width)),
                        static_cast<int>(std::lround((grid.south - own.south) / own.cell_height)),
                        grid.columns, grid.rows});
  }
  const auto seen_by_raster = [&](const Window& window) {
    return converted(extent_of(part_of(grid, window)), crs, raster.crs());
  };
  // The raster's cells across one of the grid's. On a turned grid this overstates, which favours averaging.
  const Extent cell = seen_by_raster({grid.columns / 2, grid.rows / 2, 1, 1});
  const double across = (cell.east - cell.west) / own.cell_width;
  const double up = (cell.north - cell.south) / own.cell_height;
  const int margin = 2 + static_cast<int>(std::min(2 * std::max(across, up), 1e3));

  // Strips keep a fine raster of any size within memory.
  constexpr double cells_per_strip = 4e6;
  const int strip = static_cast<int>(
      std::clamp<double>(cells_per_strip / (std::max(across * up, 1.0) * grid.columns), 1, grid.rows));
  std::vector<double> values(grid.cells(), std::nan(""));
  for (int row = 0; row < grid.rows; row += strip) {
    const Window target = {0, row, grid.columns, std::min(strip, grid.rows - row)};
    const Window source = cells_under(own, seen_by_raster(target), margin);
    if (source.columns <= 0 || source.rows <= 0) continue;
    warp(raster, source, part_of(grid, target), crs, across * up > 1.001, &values[grid.index(0, row)]);
  }
  return values;
}

}  // namespace shoal
