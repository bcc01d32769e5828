// Tables in text files, as people and spreadsheets write them.
#pragma once

#include <filesystem>
#include <initializer_list>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "io/common/text.hpp"

namespace shoal {

/// By name, or counted from 1.
using ColumnChoice = std::variant<std::monostate, std::string, int>;

/// Everything here throws InputError, naming the file and the line.
class Table {
 public:
  static constexpr int most_megabytes = 200;

  /// Finds the separator, and skips titles, comments and blank rows. Blocks of rows that are all narrower
  /// than `least_columns`, between comments, belong to the titles too.
  Table(std::filesystem::path path, const Text& text, std::size_t least_columns = 0);
  static Table read(const std::filesystem::path& path, const std::string& encoding = "",
                    std::size_t least_columns = 0) {
    return {path, read_text(path, most_megabytes, encoding), least_columns};
  }

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  [[nodiscard]] bool guessed_encoding() const { return guessed_encoding_; }
  /// Empty if the file has none. Where spaces part the columns, it may hold more words than there are
  /// columns.
  [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
  /// Empty unless the header names each column.
  [[nodiscard]] std::string heading(std::size_t column) const {
    return header_.size() == columns_ ? header_[column] : "";
  }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  [[nodiscard]] int line_of(std::size_t row) const { return rows_[row].line; }
  /// The lines of comments and titles that might have been meant as rows.
  [[nodiscard]] const std::vector<int>& skipped_rows() const { return skipped_rows_; }

  /// The first column whose heading has one of these words.
  [[nodiscard]] std::optional<std::size_t> find(std::initializer_list<std::string_view> words) const;
  [[nodiscard]] std::optional<std::size_t> find_x() const {
    return find({"x", "easting", "east", "longitude", "lon", "long", "lng"});
  }
  [[nodiscard]] std::optional<std::size_t> find_y() const {
    return find({"y", "northing", "north", "latitude", "lat"});
  }
  /// Empty if nothing was chosen.
  [[nodiscard]] std::optional<std::size_t> chosen(const ColumnChoice& choice) const;
  /// The headings or numbers, for a message.
  [[nodiscard]] std::string choices() const;

  [[nodiscard]] std::string text(std::size_t row, std::size_t column) const;
  /// Refuses a cell that is not a number or could be two different ones. With `gaps`, a blank or NaN gives
  /// NaN.
  [[nodiscard]] std::vector<double> numbers(std::size_t column, bool gaps = false) const;
  [[noreturn]] void fail(std::size_t row, const std::string& message) const;

  struct Row {
    int line = 0;
    std::vector<std::string> cells;
    bool comment = false;
  };

 private:
  void find_header(std::vector<Row> all);
  [[nodiscard]] bool settles(char mark) const;

  std::filesystem::path path_;
  std::vector<std::string> header_;
  std::vector<Row> rows_;
  std::vector<int> skipped_rows_;
  std::size_t columns_ = 0;
  char separator_ = ',';
  bool guessed_encoding_;
  bool points_ = false;  ///< some cell shows that a point is the decimal mark
  bool commas_ = false;
};

}  // namespace shoal
