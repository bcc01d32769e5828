#pragma once

#include <vector>

namespace shoal {

/// In the grid's coordinates.
struct Point {
  double x = 0;
  double y = 0;
};

using Line = std::vector<Point>;

struct Polygon {
  /// The outline and any holes. A ring need not repeat its first point.
  std::vector<Line> rings;
};

/// All that lies in any of its polygons.
using Area = std::vector<Polygon>;

}  // namespace shoal
