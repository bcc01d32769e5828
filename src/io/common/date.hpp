#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace shoal {

struct Date {
  long day = 0;               ///< from 1970-01-01
  double second = 0;          ///< of that day, by its own clock
  std::optional<int> zone{};  ///< minutes east of UTC
};

/// An ISO 8601 date, such as 2011-03-11, 2011-03-11 14:46 or 2011-03-11T14:46:24.5+09:00.
std::optional<Date> date_in(std::string_view text);
/// Such as 14:46 or 14:46:24.5, in seconds.
std::optional<double> clock_in(std::string_view text);

/// A date without a zone is in the start's, and a start without one is in UTC.
double seconds_after(const Date& start, const Date& date);
/// In UTC, as YYYY-MM-DD hh:mm:ss.
std::string to_text(const Date& date);

}  // namespace shoal
