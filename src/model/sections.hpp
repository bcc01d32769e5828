// The flow across lines, from the very fluxes that move the water.
#pragma once

#include <vector>

#include "layout/tiling.hpp"
#include "shoal/simulation.hpp"

namespace shoal {

class Sections {
 public:
  /// Gives the tiles their taps. Throws InputError for a line that crosses no edge.
  Sections(const std::vector<Line>& lines, Tiling& tiling);

  [[nodiscard]] std::vector<Flow> flows() const;

 private:
  struct Term {
    std::size_t section = 0, tile = 0;
    int axis = 0;
    std::size_t tap = 0;
    double sign = 1;
  };

  const Tiling& tiling_;
  std::size_t count_;
  std::vector<Term> terms_;
};

}  // namespace shoal
