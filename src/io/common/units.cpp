#include "io/common/units.hpp"

#include <algorithm>
#include <initializer_list>
#include <string>

#include "io/common/text.hpp"

namespace shoal {
namespace {

struct Unit {
  double size;
  std::initializer_list<std::string_view> names;
};

std::optional<double> among(std::string_view name, std::initializer_list<Unit> units) {
  const std::string lower = lower_case(trimmed(name));
  for (const Unit& unit : units) {
    if (std::ranges::find(unit.names, lower) != unit.names.end()) return unit.size;
  }
  return {};
}

}  // namespace

std::optional<double> length_unit(std::string_view name) {
  return among(name, {{1, {"m", "metre", "metres", "meter", "meters"}},
                      {1e-3, {"mm"}},
                      {1e-2, {"cm"}},
                      {1e3, {"km"}},
                      {0.0254, {"in", "inch", "inches"}},
                      {0.3048, {"ft", "foot", "feet"}}});
}

std::optional<double> time_unit(std::string_view name) {
  return among(name, {{1, {"s", "sec", "secs", "second", "seconds"}},
                      {1e-3, {"ms", "millisecond", "milliseconds"}},
                      {60, {"min", "mins", "minute", "minutes"}},
                      {3600, {"h", "hr", "hrs", "hour", "hours"}},
                      {86400, {"d", "day", "days"}}});
}

std::optional<double> rate_unit(std::string_view name) {
  if (const auto special = among(name, {{1852.0 / 3600, {"kn", "kt", "knot", "knots"}}, {0.44704, {"mph"}}}))
    return special;
  std::string text = lower_case(trimmed(name));
  std::erase_if(text, [](char c) { return c == '*' || c == '^'; });
  for (const std::string_view mass : {"kg m-2", "kg/m2"}) {
    if (text.starts_with(mass)) text.replace(0, mass.size(), "mm");
  }
  const bool inverse = text.ends_with("-1");
  const std::size_t split = text.find_first_of(inverse ? " ." : "/");
  if (split == std::string::npos) return {};
  const auto length = length_unit(text.substr(0, split));
  const auto time = time_unit(text.substr(split + 1, inverse ? text.size() - split - 3 : std::string::npos));
  return length && time ? std::optional(*length / *time) : std::nullopt;
}

std::optional<double> pressure_unit(std::string_view name) {
  return among(name, {{1, {"pa", "pascal", "pascals", "n m-2", "n m**-2", "n/m2"}},
                      {100, {"hpa", "mb", "mbar", "millibar", "millibars"}},
                      {1000, {"kpa"}}});
}

std::optional<double> discharge_unit(std::string_view name) {
  return among(name, {{1, {"m3/s", "m³/s", "m^3/s", "cumecs", "cms"}},
                      {1e-3, {"l/s"}},
                      {1.0 / 3600, {"m3/h", "m³/h"}},
                      {0.028316846592, {"cfs", "ft3/s", "ft³/s"}}});
}

std::string_view unit_in(std::string_view heading) {
  if (!heading.ends_with(')') && !heading.ends_with(']')) {
    const std::size_t mark = heading.find_last_of("_ ");
    return mark == std::string_view::npos ? "" : heading.substr(mark + 1);
  }
  heading.remove_suffix(1);
  return heading.substr(heading.find_last_of("([") + 1);
}

}  // namespace shoal
