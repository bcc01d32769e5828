// A case file, read and checked in full.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "case/schedule.hpp"
#include "io/stored.hpp"
#include "shoal/setup.hpp"

namespace shoal {

/// The version of the case file's format.
constexpr int case_format = 1;

struct Gauge {
  std::string name;
  int column = 0;
  int row = 0;
};

/// What a run stores, and when.
struct Plan {
  Storage storage;
  double end = 0;
  Schedule frames;
  Schedule gauge_times;
  std::vector<Gauge> gauges;
  std::string as_run;  ///< the case file, with its defaults filled in and its paths absolute
  std::vector<std::filesystem::path> inputs;
  std::vector<std::string> warnings;
};

struct Case {
  Setup setup;
  Plan plan;
};

/// Each override is KEY=VALUE. Throws InputError.
Case read_case(const std::filesystem::path& path, const std::vector<std::string>& overrides = {});

/// The same for text that stands for a file at `path`.
Case parse_case(const std::string& text, const std::filesystem::path& path,
                const std::vector<std::string>& overrides = {});

}  // namespace shoal
