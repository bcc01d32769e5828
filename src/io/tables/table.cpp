#include "io/tables/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "io/common/date.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

using Cells = std::vector<std::string>;
using Row = Table::Row;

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
  for (std::size_t k = 0; k < line.size(); ++k) {
    const char c = line[k];
    if (c == '"' && quoted && line.substr(k + 1).starts_with('"')) {
      cells.back() += line[++k];
    } else if (c == '"' && (quoted || trimmed(cells.back()).empty())) {
      quoted = !quoted;
    } else if (quoted || (c != separator && (separator != ' ' || c != '\t'))) {
      cells.back() += c;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) cell = std::string(trimmed(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  if (separator == ' ' && cells.size() > 1 && date_in(cells[0]) && date_in(cells[0] + " " + cells[1])) {
    cells[0] += " " + cells[1];
    cells.erase(cells.begin() + 1);
  }
  return cells;
}

/// Dates count too, even those that will be refused, so that the refusal can name them.
bool is_value(const std::string& cell) {
  const std::optional<double> number = number_in(cell);
  if (number) return std::isfinite(*number);
  const std::string_view day = std::string_view(cell).substr(0, cell.find_first_of(" T"));
  return (day.size() >= 6 && day.size() <= 10 &&
          day.find_first_not_of("0123456789-/.") == std::string::npos &&
          std::ranges::count_if(day, [](char c) { return c < '0'; }) == 2 &&
          cell.find_first_not_of("0123456789-/.:+ TZUCAPM") == std::string::npos) ||
         clock_in(cell);
}

std::size_t count_values(const Cells& cells) { return std::ranges::count_if(cells, is_value); }

/// A line, or several if a quoted cell holds line breaks.
std::string_view first_record(std::string_view text, char separator) {
  const std::string_view line = text.substr(0, text.find('\n'));
  const std::size_t open = line.rfind('"');
  if (std::ranges::count(line, '"') % 2 == 0 || (open > 0 && line[open - 1] != separator) ||
      line.starts_with('#'))
    return line;
  const std::size_t close = text.find('"', open + 1);
  constexpr std::size_t longest_cell = 500;
  const bool ends_cell =
      close - open < longest_cell &&
      (close + 1 == text.size() || text[close + 1] == separator || text[close + 1] == '\n');
  return close != std::string_view::npos && ends_cell ? text.substr(0, text.find('\n', close)) : line;
}

std::vector<Row> rows_of(std::string_view text, char separator, std::size_t most) {
  std::vector<Row> rows;
  for (int number = 1; !text.empty() && rows.size() < most; ++number) {
    std::string_view line = first_record(text, separator);
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    const bool comment = trimmed(line).starts_with('#');
    if (comment) line = trimmed(line).substr(1);
    Cells cells = split(line, separator);
    if (!cells.empty()) rows.push_back({number, std::move(cells), comment});
    number += static_cast<int>(std::ranges::count(line, '\n'));
  }
  return rows;
}

/// The share of cells that are values, in the rows that hold two or more, summed over those rows.
double fit(const std::vector<Row>& rows) {
  double score = 0;
  for (const Row& row : rows) {
    const std::size_t values = row.comment ? 0 : count_values(row.cells);
    const auto filled = std::ranges::count_if(row.cells, [](const auto& cell) { return !cell.empty(); });
    if (values >= 2) score += static_cast<double>(values) / static_cast<double>(filled);
  }
  return score;
}

void drop_narrow_blocks(std::vector<Row>& rows, std::size_t least_columns) {
  for (auto start = rows.begin(); start != rows.end();) {
    const auto end = std::find_if(start, rows.end(), [](const Row& row) { return row.comment; });
    const bool narrow =
        std::all_of(start, end, [&](const Row& row) { return row.cells.size() < least_columns; });
    if (end == rows.end()) return;
    if (narrow) std::for_each(start, end, [](Row& row) { row.comment = true; });
    start = end + 1;
  }
}

/// A header may call its columns by numbers, but not the first if that holds the times.
bool heads_times(const Row& row) {
  const std::string name = lower_case(trimmed(row.cells[0].substr(0, row.cells[0].find_first_of("([_"))));
  return name == "time" || name == "date" || name == "datetime";
}

}  // namespace

Table::Table(std::filesystem::path path, const Text& text, std::size_t least_columns)
    : path_(std::move(path)), guessed_encoding_(text.guessed) {
  constexpr std::size_t sampled_rows = 2000;
  double best = 0;
  for (const char separator : {';', '\t', ',', '|', ' '}) {
    const double score = fit(rows_of(text.content, separator, sampled_rows));
    if (score > best) separator_ = separator;
    best = std::max(best, score);
  }
  std::vector<Row> all = rows_of(text.content, separator_, std::numeric_limits<std::size_t>::max());
  drop_narrow_blocks(all, least_columns);
  find_header(std::move(all));
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::size_t expected = separator_ != ' ' && !header_.empty() ? header_.size() : columns_;
    if (rows_[row].cells.size() <= expected) continue;
    fail(row, fmt::format("this row has {} cells and the first has {}; remove the extra separator",
                          rows_[row].cells.size(), expected));
  }
  points_ = settles('.');
  commas_ = settles(',');
}

void Table::find_header(std::vector<Row> all) {
  // Rows above the data are titles and a header. One that holds a number and is as wide as the data is more
  // likely a row with a slip in it, so it stays and is reported.
  const auto is_data = [](const Row& row) {
    return !row.comment && count_values(row.cells) >= 2 && !heads_times(row);
  };
  auto first = std::ranges::find_if(
      all, [&](const Row& row) { return is_data(row) && 2 * count_values(row.cells) >= row.cells.size(); });
  if (first == all.end()) first = std::ranges::find_if(all, is_data);
  if (first == all.end()) {
    throw InputError(fmt::format(
        "{} has no row with two numbers; give columns separated by commas, semicolons, tabs or spaces",
        path_.string()));
  }
  columns_ = first->cells.size();
  for (auto row = first; row != all.begin();) {
    if ((--row)->comment) continue;
    // Some formats give the number of rows first.
    if (row->cells.size() == 1 && row->cells[0] == std::to_string(all.end() - first)) break;
    const std::size_t values = count_values(row->cells);
    if (heads_times(*row) || values == 0 ||
        (row->cells.size() != columns_ && row->cells.size() != 1 && (separator_ == ' ' || values < 2)))
      break;
    first = row;
  }
  for (auto row = all.begin(); row != first; ++row) {
    // A second header row, of units, joins the first.
    if (row->comment || row->cells.size() < columns_) continue;
    const bool units = header_.size() == row->cells.size();
    header_.resize(row->cells.size());
    for (std::size_t k = 0; k < header_.size(); ++k)
      header_[k] = units ? header_[k] + " " + row->cells[k] : row->cells[k];
  }
  if (header_.empty() && first != all.begin() && (first - 1)->cells.size() == columns_ &&
      count_values((first - 1)->cells) == 0) {
    header_ = (first - 1)->cells;
  }
  // Spaces also part the words of a name, so such a header says nothing about the number of columns.
  if (separator_ != ' ') columns_ = std::max(columns_, header_.size());
  for (auto row = all.begin(); row != all.end(); ++row) {
    if ((row->comment ? row->cells.size() == columns_ : row < first) && count_values(row->cells) >= 2)
      skipped_rows_.push_back(row->line);
    if (row >= first && !row->comment) rows_.push_back(std::move(*row));
  }
}

std::optional<std::size_t> Table::find(std::initializer_list<std::string_view> words) const {
  for (const std::string_view word : words) {
    for (std::size_t column = 0; column < columns_; ++column) {
      if (has_word(heading(column), {word})) return column;
    }
  }
  return {};
}

std::optional<std::size_t> Table::chosen(const ColumnChoice& choice) const {
  if (choice.index() == 0) return {};
  std::vector<std::size_t> matches;
  for (std::size_t column = 0; column < columns_; ++column) {
    const auto* name = std::get_if<std::string>(&choice);
    if (name != nullptr ? lower_case(heading(column)) == lower_case(trimmed(*name))
                        : std::get<int>(choice) == static_cast<int>(column + 1)) {
      matches.push_back(column);
    }
  }
  if (matches.size() == 1) return matches[0];
  throw InputError(fmt::format(
      "{} has the columns {}; choose one, by its name or number, instead of {}", path_.string(), choices(),
      choice.index() == 1 ? '"' + std::get<1>(choice) + '"' : std::to_string(std::get<2>(choice))));
}

std::string Table::choices() const {
  return header_.size() == columns_ ? fmt::format("\"{}\"", fmt::join(header_, "\", \""))
                                    : fmt::format("1 to {}", columns_);
}

std::string Table::text(std::size_t row, std::size_t column) const {
  return column < rows_[row].cells.size() ? rows_[row].cells[column] : "";
}

/// A comma or a point is surely a decimal mark once some cell shows it where no thousands could be.
bool Table::settles(char mark) const {
  return std::ranges::any_of(rows_, [&](const Row& row) {
    return std::ranges::any_of(row.cells, [&](const std::string& cell) {
      return cell.find(mark) != std::string::npos && !may_group_thousands(cell, mark) && number_in(cell);
    });
  });
}

std::vector<double> Table::numbers(std::size_t column, bool gaps) const {
  const bool doubtful_comma = points_ || (!commas_ && separator_ != ';');
  std::vector<double> values;
  for (std::size_t row = 0; row < rows(); ++row) {
    const std::string cell = text(row, column);
    const std::optional<double> value = number_in(cell);
    if (gaps && (cell.empty() || cell == "NA" || cell == "#N/A" || (value && std::isnan(*value)))) {
      values.push_back(std::nan(""));
      continue;
    }
    if (!value || !std::isfinite(*value)) {
      fail(row, fmt::format("column {} holds \"{}\"; give a plain number, or remove the row", column + 1,
                            excerpt(cell)));
    }
    if ((doubtful_comma && may_group_thousands(cell, ',')) || (commas_ && may_group_thousands(cell, '.'))) {
      fail(row, fmt::format("\"{}\" may hold a decimal mark or a thousands separator; write decimal points "
                            "and no separators",
                            cell));
    }
    values.push_back(*value);
  }
  return values;
}

void Table::fail(std::size_t row, const std::string& message) const {
  throw InputError(fmt::format("{}:{}: {}", path_.string(), line_of(row), message));
}

}  // namespace shoal
