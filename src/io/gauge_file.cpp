#include "io/gauge_file.hpp"

#include <fmt/core.h>

#include <cerrno>
#include <system_error>

#include "shoal/error.hpp"

namespace shoal {
namespace {

std::string csv_text(std::string_view name) {
  // A spreadsheet would run a name that starts like a formula.
  std::string text = name.find_first_of("=+-@\t\r") == 0 ? "'" : "";
  for (const char c : name) text.append(c == '"' ? 2 : 1, c);
  return name.find_first_of(",\"\n\r") == std::string_view::npos ? text : '"' + text + '"';
}

}  // namespace

GaugeFile::GaugeFile(std::filesystem::path path) : path_(std::move(path)), file_(path_, std::ios::binary) {
  file_ << "time,gauge,depth,level,velocity_x,velocity_y\n";
  flush();
}

void GaugeFile::write(double time, std::string_view name, const Frame& cell) {
  file_ << fmt::format("{},{},{},{},{},{}\n", time, csv_text(name), cell.depth[0], cell.level[0],
                       cell.velocity_x[0], cell.velocity_y[0]);
  check();
}

void GaugeFile::flush() {
  file_.flush();
  check();
}

void GaugeFile::check() const {
  if (!file_)
    throw OutputError(
        fmt::format("cannot write {}: {}", path_.string(), std::generic_category().message(errno)));
}

}  // namespace shoal
