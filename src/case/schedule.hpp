#pragma once

#include <cstdint>
#include <vector>

namespace shoal {

/// The times at which something is stored. They always start at 0 and finish at the run's end.
class Schedule {
 public:
  Schedule() = default;
  /// The multiples of an interval.
  Schedule(double interval, double end);
  /// Increasing times from 0 to the end.
  Schedule(std::vector<double> times, double end);

  [[nodiscard]] std::int64_t size() const { return size_; }
  /// Infinity beyond the last.
  [[nodiscard]] double operator[](std::int64_t k) const;
  /// The number of the first time after this one.
  [[nodiscard]] std::int64_t after(double time) const;

 private:
  double interval_ = 0;
  double end_ = 0;
  std::vector<double> times_;
  std::int64_t size_ = 0;
};

}  // namespace shoal
