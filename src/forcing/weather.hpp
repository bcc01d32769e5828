// One quantity of the weather. If it varies in place, the tiles hold its two frames around the present.
#pragma once

#include <limits>
#include <string>
#include <vector>

#include "forcing/tile_field.hpp"
#include "layout/tiling.hpp"
#include "passes/parameters.hpp"

namespace shoal {

class WeatherFeed {
 public:
  WeatherFeed(Weather kind, FieldSeries source);

  /// A frame's values in a tile. Throws InputError unless they make sense.
  static std::vector<double> check(Weather kind, const Field& frame, double time, const Grid& grid,
                                   const Tile& tile);

  /// Loads the frames that a step from `time` needs.
  void advance(Tiling& tiling, double time);
  /// A step must not pass this time, because the frames change there.
  [[nodiscard]] double next_change() const;
  /// The greatest value anywhere in an interval that ends before the next change.
  [[nodiscard]] double maximum(double from, double to) const;
  [[nodiscard]] Mix mix(double time, double dt) const;
  /// Whether the mix may be other than 0 in a tile.
  [[nodiscard]] bool acts_on(std::size_t tile, const Mix& mix) const;
  [[nodiscard]] Weather kind() const { return kind_; }

 private:
  static constexpr std::size_t no_frame = std::numeric_limits<std::size_t>::max();

  void load(Tiling& tiling, std::size_t slot, std::size_t frame);
  [[nodiscard]] double checked_uniform(double value, double time) const;

  Weather kind_;
  FieldSeries source_;
  std::size_t next_ = 0;  ///< the first frame after the present
  std::array<std::size_t, 2> loaded_ = {no_frame, no_frame};
  std::array<std::vector<double>, 2> sizes_;  ///< the greatest in each tile
  std::array<double, 2> greatest_{};
};

}  // namespace shoal
