#pragma once

#include <stdexcept>
#include <string>

namespace shoal {

/// The base of every exception that Shoal throws on purpose.
class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Input that cannot be used. The message names what is wrong and how to cure it.
class InputError : public Error {
 public:
  using Error::Error;
};

/// A result could not be written.
class OutputError : public Error {
 public:
  using Error::Error;
};

/// The solution has left the range in which it means anything.
class NumericalError : public Error {
 public:
  NumericalError(const std::string& message, int column, int row, double time)
      : Error(message), column_(column), row_(row), time_(time) {}

  [[nodiscard]] int column() const { return column_; }
  [[nodiscard]] int row() const { return row_; }
  [[nodiscard]] double time() const { return time_; }

 private:
  int column_;
  int row_;
  double time_;
};

}  // namespace shoal
