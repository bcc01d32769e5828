// From the maxima of cells to maps on their pixels.
#pragma once

#include <array>
#include <vector>

#include "subgrid/basin.hpp"

namespace shoal {

/// What a cell has seen.
struct Peak {
  double bed = 0;
  double level = 0;  ///< NaN if it was never wet
  double speed = 0;
  double speed_when_full = 0;  ///< its greatest discharge over its greatest depth
};

/// The greatest depth, level and speed, and the hazard, in some rows of pixels. NaN where they stayed dry.
struct FineStrip {
  Window window;
  std::array<std::vector<double>, 4> maps;
};

/// Takes the rows of cells from the north, and gives the rows of pixels whose centres lie in them.
class FineMaps {
 public:
  /// The setup must have pixels, and outlive this.
  FineMaps(const Setup& setup, int threads);

  /// Returns the pixels of the row before. Call once more at the end, with no cells.
  FineStrip add(const std::vector<Peak>& peaks);

 private:
  struct FloodedCell {
    Peak peak;
    Basin basin;
    double lift = 0;  ///< of its pixels, by an earthquake
    double pace = 0;  ///< the mean of depth^(2/3) / n, by volume
  };
  using Row = std::vector<FloodedCell>;

  [[nodiscard]] const FloodedCell* beside(int column, Edge edge) const;
  void survey(int row);
  [[nodiscard]] Point slope_of(int column) const;
  void paint(int column, FineStrip& strip) const;

  const Setup& setup_;
  PixelMap map_;
  int threads_;
  int row_;  ///< the one in the middle
  Row north_, middle_, south_;
};

}  // namespace shoal
