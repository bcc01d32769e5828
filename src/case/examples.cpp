#include "case/examples.hpp"

#include <fmt/core.h>

#include "case/suggest.hpp"
#include "shoal/error.hpp"

namespace shoal {

const std::vector<Example>& examples() {
  static const std::vector<Example> all = {
#include "examples.inc"
  };
  return all;
}

const Example& example(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Example& candidate : examples()) {
    if (candidate.name == name) return candidate;
    names.push_back(candidate.name);
  }
  throw InputError(fmt::format("there is no example \"{}\"; {}", name, suggest(name, names)));
}

}  // namespace shoal
