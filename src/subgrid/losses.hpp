// Ridges and channels that are narrower than the cells, and that averaging therefore loses.
#pragma once

#include <array>

#include "subgrid/pixels.hpp"

namespace shoal {

/// The longest unbroken line of cells that lose some.
struct Loss {
  int cells = 0;  ///< 0 if there is none
  Point place;    ///< where it loses most
  double height = 0, lost = 0;
};

/// That of a ridge, and that of a channel. The setup must have pixels. Beyond so many of them, it looks at
/// evenly spread blocks. Throws InputError.
std::array<Loss, 2> find_losses(const Setup& setup, double most_pixels);

}  // namespace shoal
