#pragma once

#include <optional>
#include <vector>

#include "io/rasters/raster.hpp"

namespace shoal {

/// A raster's values on a grid: as they are where the cells coincide, averaged onto larger cells and
/// interpolated onto smaller ones. Everything here throws InputError.
class Resampler {
 public:
  Resampler(const Raster& raster, const Grid& grid, Crs crs);

  /// NaN where it has none. The raster must be a band of the one that was given.
  [[nodiscard]] std::vector<double> read(const Raster& raster, const Window& window) const;
  /// The grid's cells that the raster may reach.
  [[nodiscard]] Window reach() const { return reach_; }

 private:
  void warp(const Raster& raster, const Window& target, double* values, int pitch) const;

  Grid grid_;
  Crs crs_;
  bool reproject_;
  bool coincide_ = false;
  bool average_ = false;
  double pixels_per_cell_ = 1;
  int margin_ = 0;
  Window reach_;
};

}  // namespace shoal
