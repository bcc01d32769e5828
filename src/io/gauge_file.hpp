// gauges.csv: one row for each time and gauge.
#pragma once

#include <filesystem>
#include <fstream>
#include <string_view>

#include "io/frame_file.hpp"

namespace shoal {

/// Everything here throws OutputError.
class GaugeFile {
 public:
  explicit GaugeFile(std::filesystem::path path);

  /// `cell` holds the gauge's one cell.
  void write(double time, std::string_view name, const Frame& cell);
  void flush();

 private:
  void check() const;

  std::filesystem::path path_;
  std::ofstream file_;
};

}  // namespace shoal
