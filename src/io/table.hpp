// Tables of numbers in text files, as people and spreadsheets write them.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace shoal {

class Table {
 public:
  /// Finds the separator, and skips titles, comments and blank rows. Throws InputError.
  explicit Table(std::filesystem::path path);

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// Empty if the file has none.
  [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::size_t rows() const { return rows_.size(); }
  [[nodiscard]] int line_of(std::size_t row) const { return rows_[row].line; }
  /// Throws InputError, naming the line, at a cell that is not a number or could be two different ones.
  [[nodiscard]] std::vector<double> numbers(std::size_t column) const;

  struct Row {
    int line = 0;
    std::vector<std::string> cells;
  };

 private:
  [[noreturn]] void fail(int line, const std::string& message) const;

  std::filesystem::path path_;
  std::vector<std::string> header_;
  std::vector<Row> rows_;
  std::size_t columns_ = 0;
  char separator_ = ',';
};

}  // namespace shoal
