// The case files in examples/, built into the program.
#pragma once

#include <string_view>
#include <vector>

namespace shoal {

struct Example {
  std::string_view name;
  std::string_view title;
  std::string_view text;
};

const std::vector<Example>& examples();

/// Throws InputError, with the nearest name, if there is none so called.
const Example& example(std::string_view name);

}  // namespace shoal
