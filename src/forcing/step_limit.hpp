// What the forcings share in choosing a step.
#pragma once

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "shoal/error.hpp"

namespace shoal {

/// The longest step, up to `longest`, in which water at speed(step) goes no further than `reach`.
template <class Speed>
double step_within(double reach, double longest, const Speed& speed) {
  // Over dry land the step would be unbounded, and could pass over a pulse in a formula. This is the speed
  // of a wave in a millimetre of water.
  constexpr double slowest = 0.099;
  longest = std::min(longest, reach / slowest);
  // A surge may be far off. Halving closes in on it without crawling through the wait.
  while (true) {
    const double allowed = reach / speed(longest);
    if (allowed >= longest) return longest;
    if (allowed >= longest / 2) return allowed;
    longest /= 2;
  }
}

/// A series' value, which a formula may have made absurd.
inline double checked(double value, std::string_view owner, std::string_view key, double time) {
  constexpr double absurd = 1e12;
  if (std::abs(value) < absurd) return value;
  throw InputError(
      fmt::format("{}.{} is {} at t = {:g} s; give a real value for every time", owner, key, value, time));
}

}  // namespace shoal
