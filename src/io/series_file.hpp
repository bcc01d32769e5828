#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <variant>

#include "shoal/series.hpp"

namespace shoal {

struct SeriesFile {
  std::filesystem::path path;
  /// By name, or counted from 1. It may be left out if the file has two columns.
  std::variant<std::monostate, std::string, int> column;
  /// Without it, times are in seconds and a header that says otherwise is refused.
  std::optional<double> seconds_per_unit;
};

/// Times are in the first column, unless the header names another "time". Throws InputError.
Series read_series_file(const SeriesFile& file);

}  // namespace shoal
