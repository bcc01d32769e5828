#include "case/read_series.hpp"

#include <fmt/core.h>

#include <cmath>

#include "case/formula.hpp"
#include "io/common/units.hpp"

namespace shoal {
namespace {

const Table& table_of(const Entry& entry, Context& context) {
  const std::filesystem::path path = (entry.is_text() ? entry : entry["file"]).file();
  const std::string encoding = entry.has("encoding") ? entry["encoding"].text() : "";
  const std::string key = path.string() + '\n' + encoding;
  if (!context.tables.contains(key)) context.tables.emplace(key, Table::read(path, encoding));
  return context.tables.at(key);
}

std::vector<Series::Point> points_in_file(const Entry& entry, Context& context, const Measure& measure,
                                          const std::string& name, bool gaps) {
  SeriesColumns columns = {{}, {}, {}, context.start, gaps};
  if (entry.is_table()) {
    entry.allow({"file", "column", "time_column", "time_unit", "scale", "offset", "encoding", "formula"});
    columns.values = read_column(entry["column"]);
    columns.times = read_column(entry["time_column"]);
  }
  if (entry.has("time_unit")) {
    columns.seconds_per_unit =
        entry["time_unit"].choice<double>({{"s", 1}, {"ms", 1e-3}, {"min", 60}, {"h", 3600}, {"d", 86400}});
  }
  const Table& table = table_of(entry, context);
  if (columns.values.index() == 0 && !name.empty() && table.columns() > 2) columns.values = name;
  Record record = read_record(table, columns, entry.warner());
  const double factor = factor_to_si(entry, unit_in(record.heading), measure);
  const double offset = entry.has("offset") ? entry["offset"].number() : 0;
  for (Series::Point& point : record.points) point.second = point.second * factor + offset;
  return std::move(record.points);
}

std::vector<Series::Point> as_steps(const std::vector<Series::Point>& points, Timing timing) {
  std::vector<Series::Point> steps = {points.front()};
  for (std::size_t k = 1; k < points.size(); ++k) {
    const auto [start, earlier] = points[k - 1];
    const auto [end, later] = points[k];
    const double corner = timing == Timing::from ? std::nextafter(end, start) : std::nextafter(start, end);
    if (start < corner && corner < end) steps.emplace_back(corner, timing == Timing::from ? earlier : later);
    steps.push_back(points[k]);
  }
  return steps;
}

}  // namespace

ColumnChoice read_column(const Entry& entry) {
  if (!entry.present()) return {};
  return entry.is_text() ? ColumnChoice(entry.text()) : ColumnChoice(entry.integer());
}

double factor_to_si(const Entry& source, std::string_view unit, const Measure& measure) {
  if (source.has("scale")) return source["scale"].number() * measure.stated.value_or(1);
  const std::optional<double> own = measure.unit != nullptr ? measure.unit(unit) : std::nullopt;
  if (own && measure.stated && std::abs(*own / *measure.stated - 1) > 1e-9) {
    source.fail(fmt::format(
        "the file is in {}, which is not the case's `unit`; make them agree, or overrule the file "
        "with {{ file = ..., scale = 1 }}",
        unit));
  }
  if (own && !measure.stated && *own != 1) {
    source.warn(fmt::format(
        "the file is in {}, so its values are multiplied by {:g}; give `scale` to confirm that", unit, *own));
  }
  return measure.stated.value_or(own.value_or(1));
}

double read_time(const Entry& entry, const Context& context) {
  if (entry.is_number() || !entry.is_date()) return entry.number();
  if (!context.start) entry.fail("this is a date; give time.start too");
  return seconds_after(*context.start, entry.date());
}

std::vector<Series::Point> read_points(const Entry& entry, Context& context, const Measure& measure,
                                       const std::string& name, bool gaps) {
  if (entry.is_number() || entry.has("formula")) return {};
  return entry.blame([&] {
    if (!entry.is_text() && !entry.is_table() && !entry.is_list()) {
      entry.expect(R"(a number, [[time, value], ...], a CSV's path, or { formula = "..." })");
    }
    std::vector<Series::Point> points;
    if (!entry.is_list()) points = points_in_file(entry, context, measure, name, gaps);
    for (const Entry& point : entry.is_list() ? entry.items() : std::vector<Entry>()) {
      if (!point.is_list() || point.items().size() != 2) point.expect("[time, value]");
      points.emplace_back(read_time(point.items()[0], context),
                          point.items()[1].number() * measure.stated.value_or(1));
    }
    (void)Series(points);
    return points;
  });
}

Series read_series(const Entry& entry, Context& context, const Measure& measure, Timing timing) {
  const double unit = measure.stated.value_or(1);
  if (entry.is_number()) return entry.number() * unit;
  if (!entry.has("formula")) {
    const std::vector<Series::Point> points = read_points(entry, context, measure);
    if (points.size() > 1 && (points.front().first >= context.end || points.back().first <= 0)) {
      entry.warn(
          fmt::format("the series runs from t = {:.10g} to {:.10g} s, and so is constant throughout the run; "
                      "check its times and time.start",
                      points.front().first, points.back().first));
    }
    return Series(timing == Timing::instant ? points : as_steps(points, timing));
  }
  entry.allow({"formula"});
  const Formula formula = entry.blame([&] { return Formula(entry["formula"].text(), {"t"}); });
  return Series([formula, unit](double time) { return unit * formula.at(time); });
}

}  // namespace shoal
