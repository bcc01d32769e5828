#include "io/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <sstream>

#include "io/text.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

using Cells = std::vector<std::string>;

/// Takes a comma for a decimal mark.
std::optional<double> number_in(std::string text) {
  if (text.starts_with("\xE2\x88\x92")) text.replace(0, 3, "-");  // the typographic minus
  if (text.starts_with('+')) text.erase(0, 1);
  std::replace(text.begin(), text.end(), ',', '.');
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return value;
}

/// Such as 1,200, which is 1.2 in Paris and 1200 in London.
bool may_group_thousands(std::string_view text, char mark) {
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);
  const std::size_t at = text.find(mark);
  return at >= 1 && at <= 3 && text[0] != '0' && text.size() == at + 4 &&
         text.find_first_of("eE") == std::string::npos;
}

/// A space stands for any run of blanks. Empty cells at the end are dropped.
Cells split(std::string_view line, char separator) {
  Cells cells(1);
  bool quoted = false;
  for (const char c : line) {
    if (c == '"') {
      quoted = !quoted;
    } else if (quoted || (c != separator && (separator != ' ' || c != '\t'))) {
      cells.back() += c;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) cell = std::string(trimmed(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::size_t count_numbers(const Cells& cells) {
  return std::count_if(cells.begin(), cells.end(),
                       [](const std::string& cell) { return number_in(cell).has_value(); });
}

std::vector<Table::Row> rows_of(const std::string& text, char separator) {
  std::vector<Table::Row> rows;
  std::istringstream lines(text);
  std::string line;
  for (int number = 1; std::getline(lines, line); ++number) {
    Cells cells = split(line, separator);
    if (!cells.empty() && !cells[0].starts_with('#')) rows.push_back({number, std::move(cells)});
  }
  return rows;
}

/// The share of cells that are numbers, in the rows that hold two or more, summed over those rows.
double fit(const std::vector<Table::Row>& rows) {
  double score = 0;
  for (const Table::Row& row : rows) {
    const std::size_t numbers = count_numbers(row.cells);
    const auto filled =
        std::count_if(row.cells.begin(), row.cells.end(), [](const auto& cell) { return !cell.empty(); });
    if (numbers >= 2) score += static_cast<double>(numbers) / static_cast<double>(filled);
  }
  return score;
}

}  // namespace

Table::Table(std::filesystem::path path) : path_(std::move(path)) {
  const std::string text = read_text(path_, OtherBytes::keep);
  double best = 0;
  for (const char separator : {';', '\t', ',', '|', ' '}) {
    std::vector<Row> rows = rows_of(text, separator);
    if (const double score = fit(rows); score > best) {
      best = score;
      separator_ = separator;
      rows_ = std::move(rows);
    }
  }
  if (rows_.empty()) {
    throw InputError(
        fmt::format("{} has no row with two numbers; give columns separated by commas, semicolons, "
                    "tabs or spaces, with times as plain numbers",
                    path_.string()));
  }

  // Rows above the data are titles and a header. One that holds a number and is as wide as the data is more
  // likely a row with a slip in it, so it stays and is reported.
  auto first = std::find_if(rows_.begin(), rows_.end(), [](const Row& row) {
    const std::size_t numbers = count_numbers(row.cells);
    return numbers >= 2 && 2 * numbers >= row.cells.size();
  });
  if (first == rows_.end())
    first = std::find_if(rows_.begin(), rows_.end(),
                         [](const Row& row) { return count_numbers(row.cells) >= 2; });
  columns_ = first->cells.size();
  while (first != rows_.begin() && count_numbers((first - 1)->cells) > 0 &&
         ((first - 1)->cells.size() == columns_ || (first - 1)->cells.size() == 1)) {
    --first;
  }
  for (auto row = rows_.begin(); row != first; ++row) {
    // A second header row, of units, joins the first.
    if (row->cells.size() < columns_) continue;
    const bool units = header_.size() == row->cells.size();
    header_.resize(row->cells.size());
    for (std::size_t k = 0; k < header_.size(); ++k)
      header_[k] = units ? header_[k] + " " + row->cells[k] : row->cells[k];
  }
  rows_.erase(rows_.begin(), first);
  // Spaces also part the words of a name, so such a header says nothing about the number of columns.
  if (separator_ != ' ' && header_.size() > columns_) columns_ = header_.size();
  for (const Row& row : rows_) {
    const std::size_t expected = separator_ != ' ' && !header_.empty() ? header_.size() : columns_;
    if (row.cells.size() > expected) {
      fail(row.line, fmt::format("this row has {} cells and the first has {}; remove the extra separator",
                                 row.cells.size(), expected));
    }
  }
}

std::vector<double> Table::numbers(std::size_t column) const {
  // A comma or a point is surely a decimal mark once some cell shows it where no thousands could be.
  const auto settled = [&](char mark) {
    return std::any_of(rows_.begin(), rows_.end(), [&](const Row& row) {
      return std::any_of(row.cells.begin(), row.cells.end(), [&](const std::string& cell) {
        return cell.find(mark) != std::string::npos && !may_group_thousands(cell, mark) && number_in(cell);
      });
    });
  };
  const bool points = settled('.');
  const bool commas = settled(',');
  const bool doubtful_comma = points || (!commas && separator_ != ';');
  const bool doubtful_point = commas;

  std::vector<double> values;
  for (const Row& row : rows_) {
    const std::string cell = column < row.cells.size() ? row.cells[column] : "";
    const std::optional<double> value = number_in(cell);
    if (!value) {
      fail(row.line,
           fmt::format("column {} holds \"{}\"; give a plain number, or remove the row", column + 1, cell));
    }
    if ((doubtful_comma && may_group_thousands(cell, ',')) ||
        (doubtful_point && may_group_thousands(cell, '.'))) {
      fail(row.line,
           fmt::format("\"{}\" may hold a decimal mark or a thousands separator; write decimal points and "
                       "no separators",
                       cell));
    }
    values.push_back(*value);
  }
  return values;
}

void Table::fail(int line, const std::string& message) const {
  throw InputError(fmt::format("{}:{}: {}", path_.string(), line, message));
}

}  // namespace shoal
