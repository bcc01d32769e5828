#include "case/schedule.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <string>

namespace shoal {

// The tolerance keeps a multiple that rounding puts just short of the end from being stored beside it.
Schedule::Schedule(double interval, double end)
    : interval_(interval),
      end_(end),
      size_(static_cast<std::int64_t>(std::ceil(end / interval * (1 - 1e-12))) + 1) {}

Schedule::Schedule(std::vector<double> times, double end) : end_(end), times_(std::move(times)) {
  if (times_.empty() || times_.front() > 0) times_.insert(times_.begin(), 0);
  if (times_.back() < end) times_.push_back(end);
  size_ = static_cast<std::int64_t>(times_.size());
}

double Schedule::operator[](std::int64_t k) const {
  if (k >= size_) return HUGE_VAL;
  if (k == size_ - 1) return end_;
  if (!times_.empty()) return times_[k];
  // Three times 0.1 is meant to be 0.3, which a reader can then select by value.
  const std::string decimal = fmt::format("{:.15g}", static_cast<double>(k) * interval_);
  double time = 0;
  std::from_chars(decimal.data(), decimal.data() + decimal.size(), time);
  return time;
}

std::int64_t Schedule::after(double time) const {
  std::int64_t low = 0;
  for (std::int64_t high = size_; low < high;) {
    const std::int64_t middle = (low + high) / 2;
    (*this)[middle] <= time ? low = middle + 1 : high = middle;
  }
  return low;
}

}  // namespace shoal
