// The domain's edges. Walls, open and periodic edges only say where a halo is copied from; a driven edge
// then rewrites the halo from its series.
#pragma once

#include <array>
#include <vector>

#include "engine/sweep.hpp"
#include "engine/tiling.hpp"
#include "shoal/setup.hpp"

namespace shoal {

const Boundary& boundary_at(const Boundaries& boundaries, Edge edge);
const char* name_of(Edge edge);
PerEdge<Beyond> halo_sources(const Boundaries& boundaries);

class BoundaryForcing {
 public:
  /// Remembers the initial water along the edges, and marks the tiles that water may enter.
  BoundaryForcing(const Boundaries& boundaries, Tiling& tiling, const Parameters& parameters);

  /// The longest step from `time`, up to `longest`, that the water about to enter allows.
  [[nodiscard]] double limit_step(double time, double longest) const;
  /// Evaluates the series for the step that starts at `time`.
  void prepare(double time);
  void amend_halo(const Tiling& tiling, Tile& tile) const;

 private:
  struct Side {
    Boundary boundary;
    double spacing = 0;  ///< of cells, across the edge
    std::vector<double> still_depth;
    double lowest_bed = wall_bed;
    double deepest = 0;
    std::array<double, halo> level{};  ///< in each line of the halo, from the edge outwards
  };

  [[nodiscard]] double level_at(Edge edge, double time) const;

  PerEdge<Side> sides_;
  Parameters parameters_;
};

}  // namespace shoal
