// One band of a raster in any format, unpacked and placed.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "io/rasters/pixels.hpp"

namespace shoal {

struct RasterSource {
  std::filesystem::path path;
  std::string variable{};          ///< of a NetCDF or NumPy file
  std::optional<int> band{};       ///< counted from 1
  std::optional<double> nodata{};  ///< a stored value that marks a gap, besides the file's own
  std::optional<double> scale{};   ///< a factor on the values
  std::optional<Crs> crs{};        ///< instead of the file's
  /// Instead of the file's: the outer edges of its first and last column, and of its first and last line.
  std::optional<std::pair<double, double>> x{}, y{};
  std::map<double, double> classes{};  ///< if not empty, the value for each stored one
};

/// Everything here throws InputError.
class Raster {
 public:
  /// A file with several bands needs one to be chosen, unless they are `frames`.
  explicit Raster(RasterSource source, bool frames = false);
  /// Counted from 0.
  [[nodiscard]] Raster frame(int band) const;

  [[nodiscard]] const RasterSource& source() const { return source_; }
  [[nodiscard]] const Pixels::Header& header() const { return pixels_->header; }
  [[nodiscard]] const Crs& crs() const { return crs_; }
  /// Of its columns and rows. Row 0 is in the south however the file stores them, unless it is rotated.
  [[nodiscard]] const Placement& placement() const { return placement_; }
  [[nodiscard]] bool aligned() const { return placement_[2] == 0 && placement_[4] == 0 && placement_[1] > 0; }
  /// Its own cells, if it is aligned.
  [[nodiscard]] Grid grid() const;
  [[nodiscard]] Extent extent() const;
  /// The unit of its heights if there is reason to think it is not the metre, or else empty.
  [[nodiscard]] std::string foreign_height_unit() const;

  /// Takes it to be in this system, if it names none.
  void assume(const Crs& crs);
  /// Whether it goes around the globe, so that its columns repeat.
  [[nodiscard]] bool global() const { return period_ > 0; }

  /// Unpacked values, with NaN for nodata and for cells beyond the raster.
  [[nodiscard]] std::vector<double> read(const Window& window) const;

 private:
  void locate();
  void read_row(int row, int column, int count, double* values) const;
  [[noreturn]] void fail(const std::string& message) const;

  RasterSource source_;
  std::shared_ptr<Pixels> pixels_;
  int band_ = 0;
  Placement placement_{};
  Crs crs_;
  bool north_up_ = true;
  int period_ = 0;
};

}  // namespace shoal
