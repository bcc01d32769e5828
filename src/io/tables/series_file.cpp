#include "io/tables/series_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "io/common/units.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

struct TimeColumns {
  std::size_t first = 0;
  bool split = false;  ///< the day is in this column, and the time of day in the next
};

TimeColumns time_columns(const Table& table, const SeriesColumns& columns) {
  std::optional<std::size_t> column = table.chosen(columns.times);
  if (!column)
    column = table.find({"time", "t", "date", "datetime", "timestamp", "seconds", "minutes", "hours"});
  std::size_t first = column.value_or(0);
  if (first > 0 && clock_in(table.text(0, first)) && date_in(table.text(0, first - 1))) --first;
  return {first, clock_in(table.text(0, first + 1)).has_value()};
}

std::size_t value_column(const Table& table, const SeriesColumns& columns, const TimeColumns& times) {
  const std::size_t width = times.split ? 2 : 1;
  std::optional<std::size_t> column = table.chosen(columns.values);
  std::vector<std::size_t> others;
  for (std::size_t k = 0; k < table.columns() && !column; ++k) {
    bool numeric = table.columns() == width + 1;
    for (std::size_t row = 0; row < table.rows() && !numeric; ++row)
      numeric = number_in(table.text(row, k)).has_value();
    if (numeric && (k < times.first || k >= times.first + width)) others.push_back(k);
  }
  if (others.size() == 1) column = others[0];
  if (column && (*column < times.first || *column >= times.first + width)) return *column;
  throw InputError(
      fmt::format("{} has the columns {}; choose the one with the values, by its name or number, with "
                  "{{ file = ..., column = ... }}",
                  table.path().string(), table.choices()));
}

double seconds_per_unit(const Table& table, std::size_t column) {
  // In a header parted by spaces, a unit is the word after its name.
  const auto& header = table.header();
  const std::string name =
      header.size() > table.columns() ? header[0] + " " + header[1] : table.heading(column);
  // "time h" is more likely the time and a depth.
  const bool doubtful = header.size() > table.columns() && name.find_first_of("([") == std::string::npos;
  if (const auto unit = time_unit(name.find_first_of("([_ ") == std::string::npos ? name : unit_in(name));
      unit && (!doubtful || *unit == 1))
    return *unit;
  if (!has_word(name, {"ms", "min", "mins", "minute", "minutes", "h", "hr", "hrs", "hour", "hours", "d",
                       "day", "days"}))
    return 1;
  throw InputError(
      fmt::format("{}: the times are headed \"{}\"; state their unit with {{ file = ..., time_unit = ... }}",
                  table.path().string(), name));
}

std::vector<double> times_of(const Table& table, const SeriesColumns& columns, const TimeColumns& place) {
  std::vector<double> times;
  if (!place.split && (number_in(table.text(0, place.first)) ||
                       table.text(0, place.first).find_first_of("-/.:") == std::string::npos)) {
    times = table.numbers(place.first);
    const double unit =
        columns.seconds_per_unit ? *columns.seconds_per_unit : seconds_per_unit(table, place.first);
    for (double& time : times) time *= unit;
    return times;
  }
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string cell =
        table.text(row, place.first) + (place.split ? " " + table.text(row, place.first + 1) : "");
    const std::optional<Date> date = date_in(cell);
    if (!date)
      table.fail(row,
                 fmt::format("\"{}\" is neither a number nor an ISO date; write it as 2011-03-11 14:46:00",
                             excerpt(cell)));
    if (!columns.start)
      table.fail(row, fmt::format("the times are dates; give time.start, such as \"{}\"", cell));
    times.push_back(seconds_after(*columns.start, *date));
  }
  return times;
}

}  // namespace

Record read_record(const Table& table, const SeriesColumns& columns, const Warn& warn) {
  const TimeColumns place = time_columns(table, columns);
  const std::size_t column = value_column(table, columns, place);
  const std::vector<double> values = table.numbers(column, columns.gaps);
  const std::vector<double> times = times_of(table, columns, place);

  // Loggers often put the newest row first.
  const bool backwards = times.back() < times.front();
  for (std::size_t row = 0; row < times.size(); ++row) {
    if (!std::isfinite(times[row])) table.fail(row, "this time is too large; check its unit");
    if (row == 0 || (backwards ? times[row] <= times[row - 1] : times[row] >= times[row - 1])) continue;
    table.fail(
        row, fmt::format("time {} follows {}; sort the rows, or choose the column of times with time_column",
                         table.text(row, place.first), table.text(row - 1, place.first)));
  }
  Record record = {{},
                   table.header().size() > table.columns() && table.columns() == 2 ? table.header().back()
                                                                                   : table.heading(column)};
  bool warned = false;
  for (std::size_t k = 0; k < times.size(); ++k) {
    const std::size_t row = backwards ? times.size() - 1 - k : k;
    if (std::isnan(values[row])) continue;
    double time = times[row];
    if (!record.points.empty() && time <= record.points.back().first) {
      if (values[row] == record.points.back().second) continue;
      time = std::nextafter(record.points.back().first, HUGE_VAL);
      if (!std::exchange(warned, true)) {
        warn(fmt::format(
            "{}:{}: time {:.10g} is repeated with another value; the series jumps at each such time",
            table.path().string(), table.line_of(row), times[row]));
      }
    }
    record.points.emplace_back(time, values[row]);
  }
  if (record.points.empty())
    table.fail(0, fmt::format("column {} holds no value; choose another", column + 1));
  return record;
}

}  // namespace shoal
