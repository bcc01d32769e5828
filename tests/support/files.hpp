// Scratch files, rasters and the command, for tests of the product.
#pragma once

#include <gmock/gmock.h>

#include <array>
#include <filesystem>
#include <optional>
#include <string>

#include "case/case.hpp"
#include "support/setups.hpp"

namespace shoal::test {

struct RasterFile {
  int columns = 0;
  Values values{};                                       ///< as stored, line after line
  std::array<double, 6> transform = {0, 1, 0, 0, 0, 1};  ///< GDAL's
  std::string crs{};
  std::optional<double> nodata{};
  std::string type = "Float64";
  double scale = 1;
  double offset = 0;
};

struct Outcome {
  int code = 0;
  std::string output;  ///< both streams
};

/// Each test works in a folder of its own.
class InFolder : public testing::Test {
 protected:
  void SetUp() override;
  void TearDown() override;

  [[nodiscard]] std::filesystem::path path(const std::string& name) const { return folder_ / name; }
  void write(const std::string& name, const std::string& bytes) const;
  [[nodiscard]] std::string read(const std::string& name) const;
  /// A GeoTIFF.
  void write_raster(const std::string& name, const RasterFile& raster) const;
  [[nodiscard]] RasterFile read_raster(const std::string& name) const;
  [[nodiscard]] Values read_variable(const std::string& file, const std::string& variable) const;

  /// Reads the text as the file "case.toml" in the folder.
  [[nodiscard]] Case parse(const std::string& text, const std::vector<std::string>& overrides = {}) const;
  /// The message with which it is refused, or "accepted".
  [[nodiscard]] std::string refusal(const std::string& text,
                                    const std::vector<std::string>& overrides = {}) const;
  /// Runs a line of shell in the folder, with `shoal` on the path.
  [[nodiscard]] Outcome shell(const std::string& line) const;

 private:
  std::filesystem::path folder_;
};

/// A field's value in every cell.
Values cells_of(const Field& field, const Grid& grid);

}  // namespace shoal::test
