// The cross-sections through which water leaves a cell.
#pragma once

#include <optional>

#include "subgrid/basin.hpp"

namespace shoal {

struct Passage {
  Bands bands;
  /// If a ridge lies between the two cells: the part of its unit normal that runs along the edge.
  double skew = 0;
};

/// Between a cell and the next to its east (axis 0) or north. It is nowhere lower than the pass between their
/// seeds, and follows the crest of a ridge wherever in the two cells that lies. Both must have ground.
Passage passage_between(const Basin& first, const Basin& second, int axis);

/// The cell's own pixels along an edge, where a wall or its mirror image lies beyond.
Passage passage_to_wall(const Basin& basin, Edge edge);

/// Where the ground ends within a cell or at its edge, facing one way.
struct Outline {
  Bands bands;
  double facing = 1;     ///< the cosine between that way and the outline's own normal
  double catchment = 0;  ///< the share of the cell's rain that runs off it
};

/// `beyond` are the cells around, or null where the grid ends.
PerEdge<Outline> outlines_of(const Basin& basin, const PerEdge<const Basin*>& beyond);

}  // namespace shoal
