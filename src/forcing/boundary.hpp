// The domain's edges. Walls and periodic edges only say where a halo is copied from; the rest are openings.
#pragma once

#include <vector>

#include "forcing/opening.hpp"

namespace shoal {

const Boundary& boundary_at(const Boundaries& boundaries, Edge edge);
PerEdge<Beyond> halo_sources(const Boundaries& boundaries);

/// All the edges that water can cross.
class Openings {
 public:
  Openings(const Boundaries& boundaries, Tiling& tiling, const Parameters& parameters);

  [[nodiscard]] double limit_step(double time, double longest) const;
  void prepare(const Tiling& tiling, double time, double dt);
  void amend_terrain(const Tiling& tiling, Tile& tile) const;
  void amend_water(const Tiling& tiling, Tile& tile) const;

 private:
  void join_corners(Tile& tile, Plane<double>& plane, double least) const;

  std::vector<Opening> openings_;
};

}  // namespace shoal
