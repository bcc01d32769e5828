// A NetCDF file, open for reading.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "shoal/grid.hpp"

namespace shoal {

/// Everything here throws InputError.
class NetcdfFile {
 public:
  struct Dimension {
    std::string name;
    std::size_t length = 0;
  };

  explicit NetcdfFile(std::filesystem::path path);
  NetcdfFile(const NetcdfFile&) = delete;
  NetcdfFile& operator=(const NetcdfFile&) = delete;
  ~NetcdfFile();

  [[nodiscard]] int id() const { return id_; }
  [[nodiscard]] bool has(const std::string& variable) const;
  [[nodiscard]] std::vector<Dimension> dimensions(const std::string& variable) const;
  /// Empty if the variable or the attribute is missing. No variable means the file's own attributes.
  [[nodiscard]] std::string text(const std::string& variable, const char* attribute) const;
  [[nodiscard]] std::vector<double> read(const std::string& variable) const;
  /// A block of a variable on (y, x), or of one frame on (time, y, x).
  [[nodiscard]] std::vector<double> read(const std::string& variable, const Window& window,
                                         std::optional<std::size_t> frame = {}) const;

 private:
  [[nodiscard]] std::vector<double> read_block(const std::string& variable,
                                               const std::vector<std::size_t>& start,
                                               const std::vector<std::size_t>& count) const;
  [[nodiscard]] int number_of(const std::string& variable) const;
  void check(int status) const;

  std::filesystem::path path_;
  int id_ = -1;
};

}  // namespace shoal
