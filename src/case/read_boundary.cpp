#include "case/read_boundary.hpp"

#include <fmt/core.h>

#include "case/formula.hpp"
#include "io/series_file.hpp"

namespace shoal {
namespace {

SeriesFile series_file(const Entry& entry) {
  entry.allow({"file", "column", "time_unit", "formula"});
  SeriesFile file;
  file.path = entry["file"].file();
  if (const Entry column = entry["column"]; column.is_text()) {
    file.column = column.text();
  } else if (column.present()) {
    file.column = column.integer();
  }
  if (const Entry unit = entry["time_unit"]; unit.present()) {
    file.seconds_per_unit =
        unit.choice<double>({{"s", 1}, {"ms", 1e-3}, {"min", 60}, {"h", 3600}, {"d", 86400}});
  }
  return file;
}

Boundary read_boundary(const Entry& entry) {
  const Entry type = entry.is_table() ? entry["type"] : entry.or_default("wall");
  Boundary boundary;
  boundary.type = type.choice<BoundaryType>({{"wall", BoundaryType::wall},
                                             {"open", BoundaryType::open},
                                             {"periodic", BoundaryType::periodic},
                                             {"wave", BoundaryType::wave},
                                             {"level", BoundaryType::level},
                                             {"discharge", BoundaryType::discharge}});
  if (boundary.type == BoundaryType::wave || boundary.type == BoundaryType::level) {
    if (!entry.is_table()) entry.expect(fmt::format("{{ type = \"{}\", level = SERIES }}", type.text()));
    entry.allow({"type", "level"});
    boundary.level = read_series(entry["level"]);
  } else if (boundary.type == BoundaryType::discharge) {
    if (!entry.is_table()) entry.expect(R"({ type = "discharge", discharge = SERIES })");
    entry.allow({"type", "discharge", "depth"});
    boundary.discharge = read_series(entry["discharge"]);
    if (entry["depth"].present()) boundary.depth = read_series(entry["depth"]);
  } else if (entry.is_table()) {
    entry.allow({"type"});
  }
  return boundary;
}

}  // namespace

Series read_series(const Entry& entry) {
  return entry.blame([&] {
    if (entry.is_number()) return Series(entry.number());
    if (entry.is_text()) return read_series_file({entry.file(), {}, {}});
    if (entry.is_list()) {
      std::vector<Series::Point> points;
      for (const Entry& point : entry.items()) points.push_back(point.pair());
      return Series(std::move(points));
    }
    if (!entry.is_table())
      entry.expect(R"(a number, [[time, value], ...], a CSV's path, or { formula = "..." })");
    if (!entry["formula"].present()) return read_series_file(series_file(entry));
    entry.allow({"formula"});
    return Series(function_of_time(entry["formula"].text()));
  });
}

Boundaries read_boundaries(const Entry& entry) {
  entry.allow({"west", "east", "south", "north"});
  return {read_boundary(entry["west"]), read_boundary(entry["east"]), read_boundary(entry["south"]),
          read_boundary(entry["north"])};
}

}  // namespace shoal
