// One band of any raster that GDAL reads.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/crs.hpp"

namespace shoal {

struct RasterSource {
  std::filesystem::path path;
  std::string variable;          ///< of a NetCDF file
  std::optional<int> band;       ///< counted from 1
  std::optional<double> nodata;  ///< a stored value that marks a gap, besides the file's own
  std::optional<double> scale;   ///< a factor on the values
};

/// Everything here throws InputError.
class Raster {
 public:
  explicit Raster(RasterSource source);

  /// Its own cells, with row 0 in the south however the file stores them.
  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const Crs& crs() const { return crs_; }
  [[nodiscard]] const RasterSource& source() const { return source_; }
  /// The unit of its heights if there is reason to think it is not the metre, or else empty.
  [[nodiscard]] std::string foreign_height_unit() const;

  /// Unpacked values, with NaN for nodata and for cells beyond the raster.
  [[nodiscard]] std::vector<double> read(const Window& window) const;

 private:
  void open();
  void locate();
  void read_row(int row, int column, int count, double* values) const;
  [[noreturn]] void fail(const std::string& message) const;

  RasterSource source_;
  std::shared_ptr<void> dataset_;
  void* band_ = nullptr;
  Grid grid_;
  Crs crs_;
  bool north_up_ = true;
};

}  // namespace shoal
