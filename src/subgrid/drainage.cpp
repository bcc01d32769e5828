#include "subgrid/drainage.hpp"

#include <algorithm>

namespace shoal {
namespace {

class Hillside {
 public:
  Hillside(const Basin& basin, const PerEdge<const Basin*>& beyond)
      : basin_(basin), beyond_(beyond), brim_(brims()), way_down_(ways_down()) {}

  /// Over the pixel, in a pit that is full.
  [[nodiscard]] double held_depth(int pixel) const { return brim_[pixel] - basin_.bed[pixel]; }

  /// Passes the water of each pixel down, in proportion to the falls. Returns what ends in hollows.
  double route(std::vector<double> water, PerEdge<double>& off) const {
    double caught = 0;
    for (std::size_t rank = basin_.order.size(); rank-- > 0;) {
      const int pixel = basin_.order[rank];
      const double own = water[pixel];
      const double z = basin_.bed[pixel];
      if (held_depth(pixel) > 0) caught += own;
      if (own == 0 || held_depth(pixel) > 0) continue;
      PerEdge<Next> others;
      double falls = 0;
      for (const Edge edge : all_edges) {
        others[edge] = next(pixel, edge);
        falls += std::max(z - others[edge].bed, 0.0);
      }
      if (falls == 0 && way_down_[pixel] != Unions::none) water[way_down_[pixel]] += own;
      for (const Edge edge : all_edges) {
        if (others[edge].bed >= z) continue;
        const double part = own * (z - others[edge].bed) / falls;
        if (others[edge].pixel != Unions::none) water[others[edge].pixel] += part;
        if (others[edge].outline) off[edge] += part;
      }
    }
    return caught;
  }

  /// The lowest pixel at which water from a higher cell comes in, or none.
  [[nodiscard]] int inlet() const {
    std::pair lowest(HUGE_VAL, Unions::none);
    for (const Edge edge : all_edges) {
      const Basin* other = beyond_[edge];
      if (other == nullptr || other->empty() || other->bed[other->seed] <= basin_.bed[basin_.seed]) continue;
      for (int line = 0; line < basin_.along(edge).count(); ++line) {
        const int pixel = basin_.pixel(edge, line, 0);
        const double level = std::max(basin_.bed[pixel], other->spill[other->pixel(opposite(edge), line, 0)]);
        if (level < lowest.first) lowest = {level, pixel};
      }
    }
    return lowest.second;
  }

 private:
  /// A pixel's neighbour.
  struct Next {
    int pixel = Unions::none;  ///< if it is in the cell
    double bed = 0;
    bool outline = false;  ///< it is no ground, and `bed` continues the slope
  };

  [[nodiscard]] Next next(int pixel, Edge edge) const {
    Next result = inner(pixel, edge);
    if (!std::isnan(result.bed)) return result;
    const double z = basin_.bed[pixel];
    return {Unions::none, z - std::fmax(inner(pixel, opposite(edge)).bed - z, 0), true};
  }

  /// The level up to which each pixel holds water that can reach neither the seed nor another cell.
  [[nodiscard]] std::vector<double> brims() const {
    std::vector<double> brim = basin_.spill;
    std::vector<int> lowered;
    const auto lower = [&](int pixel, double level) {
      level = std::max(level, basin_.bed[pixel]);
      if (level >= brim[pixel]) return;
      brim[pixel] = level;
      lowered.push_back(pixel);
    };
    for (const int pixel : basin_.order) {
      if (!basin_.cut_off(pixel)) continue;
      for (const Edge edge : all_edges) {
        if (const Next other = next(pixel, edge); other.pixel == Unions::none) lower(pixel, other.bed);
      }
      while (!lowered.empty()) {
        const int from = lowered.back();
        lowered.pop_back();
        for_neighbours(from, basin_.columns(), basin_.rows(), [&](int to) {
          if (!std::isnan(basin_.bed[to])) lower(to, brim[from]);
        });
      }
    }
    return brim;
  }

  /// For each pixel of a terrace, the nearest lower one in the cell, or none.
  [[nodiscard]] std::vector<int> ways_down() const {
    const std::vector<double>& bed = basin_.bed;
    std::vector<int> ways(bed.size(), Unions::none);
    std::vector<int> known;
    for (const int pixel : basin_.order) {
      for_neighbours(pixel, basin_.columns(), basin_.rows(), [&](int other) {
        if (bed[other] < bed[ways[pixel] == Unions::none ? pixel : ways[pixel]]) ways[pixel] = other;
      });
      if (ways[pixel] != Unions::none) known.push_back(pixel);
    }
    for (std::size_t k = 0; k < known.size(); ++k) {
      const int pixel = known[k];
      for_neighbours(pixel, basin_.columns(), basin_.rows(), [&](int other) {
        if (ways[other] != Unions::none || bed[other] != bed[pixel]) return;
        ways[other] = ways[pixel];
        known.push_back(other);
      });
    }
    return ways;
  }

  [[nodiscard]] Next inner(int pixel, Edge edge) const {
    const int column = pixel % basin_.columns();
    const int row = pixel / basin_.columns();
    const int step = (across_x(edge) ? column : row) + outward(edge);
    if (step >= 0 && step < basin_.reach(edge)) {
      const int other = pixel + outward(edge) * (across_x(edge) ? 1 : basin_.columns());
      return {other, basin_.bed[other]};
    }
    const Basin* other = beyond_[edge];
    if (other == nullptr) return {Unions::none, std::nan("")};
    // A pixel that the edge cuts through is in both cells.
    const Strand& own = across_x(edge) ? *basin_.x : *basin_.y;
    const Strand& theirs = across_x(edge) ? *other->x : *other->y;
    const bool shared = outward(edge) > 0 ? own.end() == theirs.first + 1 : theirs.end() == own.first + 1;
    const int in = shared && theirs.count() > 1 ? 1 : 0;
    return {Unions::none, other->bed[other->pixel(opposite(edge), across_x(edge) ? row : column, in)]};
  }

  const Basin& basin_;
  const PerEdge<const Basin*>& beyond_;
  std::vector<double> brim_;
  std::vector<int> way_down_;
};

}  // namespace

Slopes slopes_of(const Basin& basin, double width, double height) {
  // The plane of least squares, which is exact where there is no nodata.
  const double mean = basin.mean_bed();
  const int columns = basin.columns();
  const auto centre = [](const Strand& strand) {
    double sum = 0;
    for (int k = 0; k < strand.count(); ++k) sum += strand.shares[k] * strand.centres[k];
    return sum;
  };
  const Point middle = {centre(*basin.x), centre(*basin.y)};
  const auto at = [&](int pixel) {
    return Point{basin.x->centres[pixel % columns] - middle.x, basin.y->centres[pixel / columns] - middle.y};
  };
  Point moment;
  Point spread = {1e-30, 1e-30};
  double pace = 0;
  for (const int pixel : basin.order) {
    const Point p = at(pixel);
    const double w = basin.share(pixel);
    const double z = basin.bed[pixel];
    moment = {moment.x + w * p.x * (z - mean), moment.y + w * p.y * (z - mean)};
    spread = {spread.x + w * p.x * p.x, spread.y + w * p.y * p.y};
    Point steepest;
    for_neighbours(pixel, columns, basin.rows(), [&](int other) {
      const Point q = at(other);
      const double step = std::abs(basin.bed[other] - z);
      if (q.x != p.x) steepest.x = std::fmax(steepest.x, step / (std::abs(q.x - p.x) * width));
      if (q.y != p.y) steepest.y = std::fmax(steepest.y, step / (std::abs(q.y - p.y) * height));
    });
    pace += w * basin.conductance(pixel) *
            std::sqrt(std::sqrt(steepest.x * steepest.x + steepest.y * steepest.y));
  }
  double deepest = 0;
  for (const int pixel : basin.order) {
    const Point p = at(pixel);
    deepest =
        std::max(deepest, mean + moment.x / spread.x * p.x + moment.y / spread.y * p.y - basin.bed[pixel]);
  }
  // A steady sheet is on average 5/8 as deep as at its foot. Its slope is short, since the cell's own water
  // stands for most of the way across. The length was chosen against runs on the pixels.
  const double length = std::sqrt(width * height) / 16;
  return {std::sqrt(deepest), std::pow(8.0 / 5, 5.0 / 3) * pace / length};
}

Drainage drainage_of(const Basin& basin, const PerEdge<const Basin*>& beyond) {
  const Hillside hillside(basin, beyond);
  Drainage result;
  std::vector<double> rain(basin.bed.size());
  double ground = 0;
  for (const int pixel : basin.order) ground += basin.share(pixel);
  for (const int pixel : basin.order) {
    rain[pixel] = basin.share(pixel) / ground;
    result.hollows += basin.share(pixel) * hillside.held_depth(pixel);
    if (hillside.held_depth(pixel) > 0) result.hollow_area += basin.share(pixel);
  }
  result.rain_to_hollows = hillside.route(std::move(rain), result.rain_to_outline);
  if (const int inlet = result.hollows > 0 ? hillside.inlet() : Unions::none; inlet != Unions::none) {
    std::vector<double> stream(basin.bed.size());
    stream[inlet] = 1;
    PerEdge<double> ignored;
    result.stream_to_hollows = hillside.route(std::move(stream), ignored);
  }
  return result;
}

}  // namespace shoal
