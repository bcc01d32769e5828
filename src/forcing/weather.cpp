#include "forcing/weather.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "shoal/error.hpp"

namespace shoal {
namespace {

struct Rule {
  const char* key;
  Demand demand;
};

// The bounds lie far beyond any record, and catch a slip of the unit or an undeclared fill value.
constexpr Demand wind = {[](double x) { return std::abs(x) <= 1000; },
                         "give m/s or Pa; `fill` gives the gaps of a file a value"};
constexpr PerWeather<Rule> rules = {{{
    {"rain.rate (in m/s)",
     {[](double x) { return x >= 0 && x <= 1; },
      "give 0 or more, and check the unit; `fill` gives the gaps of a file a value"}},
    {"the wind along x", wind},
    {"the wind along y", wind},
    {"air.pressure (in Pa)",
     {[](double x) { return std::abs(x) <= 1e6; },
      "check the unit; `fill` gives the gaps of a file a value"}},
}}};

}  // namespace

WeatherFeed::WeatherFeed(Weather kind, FieldSeries source) : kind_(kind), source_(std::move(source)) {}

std::vector<double> WeatherFeed::check(Weather kind, const Field& frame, double time, const Grid& grid,
                                       const Tile& tile) {
  return read_checked(frame, fmt::format("{} for t = {:g} s", rules[kind].key, time), rules[kind].demand,
                      grid, tile);
}

void WeatherFeed::advance(Tiling& tiling, double time) {
  if (source_.is_uniform()) return;
  const std::vector<double>& times = source_.times();
  next_ = std::upper_bound(times.begin(), times.end(), time) - times.begin();
  const std::array<std::size_t, 2> wanted = {std::max<std::size_t>(next_, 1) - 1,
                                             std::min(next_, times.size() - 1)};
  if (loaded_[0] != wanted[0] && loaded_[1] == wanted[0]) {
    for (Tile& tile : tiling.tiles())
      std::swap(tile.sources.weather[kind_][0], tile.sources.weather[kind_][1]);
    std::swap(loaded_[0], loaded_[1]);
    std::swap(sizes_[0], sizes_[1]);
    std::swap(greatest_[0], greatest_[1]);
  }
  for (std::size_t slot = 0; slot < 2; ++slot) {
    if (loaded_[slot] != wanted[slot]) load(tiling, slot, wanted[slot]);
  }
}

void WeatherFeed::load(Tiling& tiling, std::size_t slot, std::size_t frame) {
  tiling.team().together([&] {
    const Field field = source_.frame(frame);
    for (Tile& tile : tiling.tiles()) {
      if (!tile.held()) continue;
      tile.sources.weather[kind_][slot] =
          plane_of(check(kind_, field, source_.times()[frame], tiling.grid(), tile), tile.window);
    }
  });
  sizes_[slot] = tiling.ask_tiles<double>([&](const Tile& tile) {
    const auto [least, most] = std::ranges::minmax(tile.sources.weather[kind_][slot].all());
    return std::max(-least, most);
  });
  greatest_[slot] = std::ranges::max(sizes_[slot]);
  loaded_[slot] = frame;
}

double WeatherFeed::next_change() const {
  return next_ < source_.times().size() ? source_.times()[next_] : HUGE_VAL;
}

double WeatherFeed::checked_uniform(double value, double time) const {
  const Rule& rule = rules[kind_];
  if (rule.demand.holds(value)) return value;
  throw InputError(fmt::format("{} is {} at t = {:g} s; {}", rule.key, value, time, rule.demand.cure));
}

double WeatherFeed::maximum(double from, double to) const {
  if (source_.is_uniform()) return checked_uniform(source_.series().maximum(from, to), from);
  const auto at = [&](double time) {
    const Mix now = mix(time, 0);
    return now.weights[0] * greatest_[0] + now.weights[1] * greatest_[1];
  };
  return std::max(at(from), at(to));
}

Mix WeatherFeed::mix(double time, double dt) const {
  if (source_.is_uniform()) return {checked_uniform(source_.series().mean(time, time + dt), time), {}};
  double later = source_.timing() == Timing::until ? 1 : 0;
  if (source_.timing() == Timing::instant && loaded_[0] != loaded_[1]) {
    const double start = source_.times()[loaded_[0]];
    later = std::clamp((time + dt / 2 - start) / (source_.times()[loaded_[1]] - start), 0.0, 1.0);
  }
  return {0, {1 - later, later}};
}

bool WeatherFeed::acts_on(std::size_t tile, const Mix& mix) const {
  if (source_.is_uniform()) return mix.uniform != 0;
  return mix.weights[0] * sizes_[0][tile] + mix.weights[1] * sizes_[1][tile] > 0;
}

}  // namespace shoal
