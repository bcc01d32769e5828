#include "io/common/date.hpp"

#include <fmt/core.h>

#include <chrono>
#include <cmath>

#include "io/common/text.hpp"

namespace shoal {
namespace {

constexpr double day_length = 86400;

bool take(std::string_view& text, std::string_view marks) {
  if (text.empty() || marks.find(text.front()) == std::string_view::npos) return false;
  text.remove_prefix(1);
  return true;
}

/// Up to `most` digits, or −1.
int take_number(std::string_view& text, int most) {
  int value = -1;
  for (; most > 0 && !text.empty() && text.front() >= '0' && text.front() <= '9';
       --most, text.remove_prefix(1)) {
    value = std::max(value, 0) * 10 + (text.front() - '0');
  }
  return value;
}

std::optional<double> take_clock(std::string_view& text) {
  const int hour = take_number(text, 2);
  const int minute = take(text, ":") ? take_number(text, 2) : -1;
  std::optional<double> second = 0;
  if (take(text, ":")) {
    const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789.,"));
    second = number_in(digits);
    text.remove_prefix(digits.size());
  }
  if (hour < 0 || minute < 0 || minute > 59 || !second || *second >= 61) return {};
  const double clock = 3600 * hour + 60 * minute + *second;
  return clock <= day_length ? std::optional(clock) : std::nullopt;
}

}  // namespace

std::optional<double> clock_in(std::string_view text) {
  const std::optional<double> clock = take_clock(text);
  return text.empty() ? clock : std::nullopt;
}

std::optional<Date> date_in(std::string_view text) {
  if (text.find_first_of("-/") != 4) return {};
  const int year = take_number(text, 4);
  const int month = take(text, "-/") ? take_number(text, 2) : -1;
  const int day = take(text, "-/") ? take_number(text, 2) : -1;
  if (year < 0 || month < 0 || day < 0) return {};
  const auto calendar = std::chrono::year(year) / month / day;
  if (!calendar.ok()) return {};
  Date date = {std::chrono::sys_days(calendar).time_since_epoch().count()};
  if (take(text, "Tt ")) {
    text = trimmed(text);
    const std::optional<double> clock = take_clock(text);
    if (!clock) return {};
    date.second = *clock;
  }
  text = trimmed(text);
  if (text.empty()) return date;
  if (text == "Z" || text == "z" || text == "UTC" || text == "GMT") return Date{date.day, date.second, 0};
  const int sign = text.starts_with('-') ? -1 : 1;
  const int hours = take(text, "+-") ? take_number(text, 2) : -1;
  take(text, ":");
  const int minutes = text.empty() ? 0 : take_number(text, 2);
  if (hours < 0 || hours > 14 || minutes < 0 || minutes > 59 || !text.empty()) return {};
  date.zone = sign * (60 * hours + minutes);
  return date;
}

double seconds_after(const Date& start, const Date& date) {
  const int ahead = date.zone ? *date.zone - start.zone.value_or(0) : 0;
  return static_cast<double>(date.day - start.day) * day_length - 60 * ahead + (date.second - start.second);
}

std::string to_text(const Date& date) {
  const double shifted = date.second - 60 * date.zone.value_or(0);
  const double days = std::floor(shifted / day_length);
  const double second = shifted - days * day_length;
  const std::chrono::year_month_day calendar(
      std::chrono::sys_days(std::chrono::days(date.day + static_cast<long>(days))));
  const int minutes = static_cast<int>(second / 60);
  const double rest = second - 60 * minutes;
  return fmt::format("{:04}-{:02}-{:02} {:02}:{:02}:{}{:.8g}", static_cast<int>(calendar.year()),
                     static_cast<unsigned>(calendar.month()), static_cast<unsigned>(calendar.day()),
                     minutes / 60, minutes % 60, rest < 10 ? "0" : "", rest);
}

}  // namespace shoal
