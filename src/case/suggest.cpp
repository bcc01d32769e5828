#include "case/suggest.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "io/common/text.hpp"

namespace shoal {
namespace {

/// Levenshtein's distance.
std::size_t distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t k = 1; k <= b.size(); ++k) {
      const std::size_t replaced = diagonal + (letter == b[k - 1] ? 0 : 1);
      diagonal = std::exchange(row[k], std::min({row[k] + 1, row[k - 1] + 1, replaced}));
    }
  }
  return row.back();
}

}  // namespace

std::string suggest(std::string_view name, const std::vector<std::string_view>& known) {
  const std::string typed = lower_case(name);
  const auto nearest = std::min_element(
      known.begin(), known.end(),
      [&](std::string_view a, std::string_view b) { return distance(typed, a) < distance(typed, b); });
  std::string all = fmt::format("choose from {}", fmt::join(known, ", "));
  if (nearest == known.end() || 2 * distance(typed, *nearest) > std::max(typed.size(), nearest->size()) + 1)
    return all;
  return fmt::format("did you mean \"{}\"? ({})", *nearest, all);
}

}  // namespace shoal
