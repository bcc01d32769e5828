#include "io/series_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <initializer_list>
#include <sstream>

#include "io/table.hpp"
#include "io/text.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

bool has_word(std::string_view name, std::initializer_list<std::string_view> words) {
  std::string letters = lower_case(name);
  std::replace_if(
      letters.begin(), letters.end(), [](unsigned char c) { return std::isalpha(c) == 0; }, ' ');
  std::istringstream stream(letters);
  for (std::string word; stream >> word;) {
    if (std::find(words.begin(), words.end(), word) != words.end()) return true;
  }
  return false;
}

std::size_t time_column(const Table& table) {
  if (table.header().size() != table.columns()) return 0;
  for (std::size_t k = 0; k < table.columns(); ++k) {
    if (has_word(table.header()[k], {"time", "t"})) return k;
  }
  return 0;
}

std::size_t value_column(const Table& table, const SeriesFile& file, std::size_t time) {
  const auto& header = table.header();
  const std::string choices = header.size() == table.columns()
                                  ? fmt::format("\"{}\"", fmt::join(header, "\", \""))
                                  : fmt::format("1 to {}", table.columns());
  std::size_t column = table.columns();
  if (const auto* name = std::get_if<std::string>(&file.column)) {
    const auto matches = [&](const std::string& cell) {
      return lower_case(cell) == lower_case(trimmed(*name));
    };
    if (header.size() == table.columns() && std::count_if(header.begin(), header.end(), matches) == 1) {
      column = std::find_if(header.begin(), header.end(), matches) - header.begin();
    }
  } else if (const int* number = std::get_if<int>(&file.column)) {
    column = *number - 1;
  } else if (table.columns() == 2) {
    column = 1 - time;
  }
  if (column < table.columns() && column != time) return column;
  throw InputError(
      fmt::format("{} has the columns {}; choose the one with the values, by its name or number, with "
                  "{{ file = ..., column = ... }}",
                  file.path.string(), choices));
}

double time_unit(const Table& table, const SeriesFile& file, std::size_t time) {
  if (file.seconds_per_unit) return *file.seconds_per_unit;
  if (table.header().empty()) return 1;
  // In a header parted by spaces, a unit is the word after its name.
  const std::string name = table.header().size() == table.columns()
                               ? table.header()[time]
                               : table.header()[0] + " " + table.header()[1];
  if (!has_word(name, {"ms", "min", "mins", "minute", "minutes", "h", "hr", "hrs", "hour", "hours", "d",
                       "day", "days"})) {
    return 1;
  }
  throw InputError(
      fmt::format("{}: the times are headed \"{}\"; state their unit with {{ file = ..., time_unit = ... }}",
                  file.path.string(), name));
}

}  // namespace

Series read_series_file(const SeriesFile& file) {
  const Table table(file.path);
  const std::size_t time = time_column(table);
  const std::vector<double> values = table.numbers(value_column(table, file, time));
  const std::vector<double> times = table.numbers(time);
  const double unit = time_unit(table, file, time);

  // Loggers often put the newest row first.
  const bool backwards = times.back() < times.front();
  std::vector<Series::Point> points;
  for (std::size_t row = 0; row < times.size(); ++row) {
    if (row > 0 && (backwards ? times[row] >= times[row - 1] : times[row] <= times[row - 1])) {
      throw InputError(fmt::format("{}:{}: time {} follows {}; sort the rows, and give each time once",
                                   file.path.string(), table.line_of(row), times[row], times[row - 1]));
    }
    points.emplace_back(times[row] * unit, values[row]);
  }
  if (backwards) std::reverse(points.begin(), points.end());
  return Series(std::move(points));
}

}  // namespace shoal
