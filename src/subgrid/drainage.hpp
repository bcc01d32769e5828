// How thin water runs over the pixels of a cell, which one level cannot show.
#pragma once

#include "subgrid/basin.hpp"

namespace shoal {

/// See table::gathering and table::runoff.
struct Slopes {
  double gathering = 0, runoff = 0;
};

/// The cell's sides are in metres.
Slopes slopes_of(const Basin& basin, double width, double height);

/// Where water goes that runs downhill from pixel to pixel.
struct Drainage {
  /// See table::hollows.
  double hollows = 0, hollow_area = 0, rain_to_hollows = 0, stream_to_hollows = 0;
  /// The share of the rain that runs off the ground's outline, each way, without meeting the cell's water.
  PerEdge<double> rain_to_outline;
};

/// `beyond` are the cells around, or null where the grid ends.
Drainage drainage_of(const Basin& basin, const PerEdge<const Basin*>& beyond);

}  // namespace shoal
