// All the boundaries that water can cross, and where in each tile they act.
#pragma once

#include <vector>

#include "forcing/opening.hpp"

namespace shoal {

class Openings {
 public:
  /// The bed's halos must be filled. Gives the tiles their gates or outlets, and marks those that water may
  /// enter.
  Openings(const Boundaries& boundaries, const std::vector<CellOutline>& outlines, Tiling& tiling,
           const Parameters& parameters);

  [[nodiscard]] const std::vector<Opening>& list() const { return openings_; }
  /// Call when the bed has changed and its halos are filled. The water beyond keeps its level.
  void follow_bed(const Parameters& parameters);
  [[nodiscard]] double limit_step(double time, double longest) const;
  void prepare(double time, double dt);
  /// Continues the bed's slope into the halo.
  void amend_terrain(Tile& tile) const;
  void amend_water(Tile& tile) const;

 private:
  struct Claim {
    const Opening* opening = nullptr;
    std::size_t face = 0;
  };

  [[nodiscard]] std::vector<std::vector<Face>> faces_by_part(
      const Parameters& parameters, const std::vector<CellOutline>& outlines = {}) const;
  void place_gate(std::size_t opening, std::size_t number);
  void place_outlet(std::size_t opening, std::size_t number);
  template <class Visit>
  void for_rim_faces(Tile& tile, const Visit& visit) const;
  template <class T>
  void join_corners(Tile& tile, Plane<T>& plane, double least) const;

  Tiling& tiling_;
  std::vector<BoundaryPart> parts_;
  std::vector<Opening> openings_;
  PerEdge<std::vector<Claim>> rim_;  ///< by row or column; empty for a side that is all wall
};

}  // namespace shoal
