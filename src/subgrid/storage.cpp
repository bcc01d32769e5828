#include "subgrid/storage.hpp"

#include <algorithm>

namespace shoal {
namespace {

constexpr double least_length = 0.2;

double least_volume(const PerEdge<const Bands*>& edges, double level) {
  std::array<double, 2> largest{};
  for (const Bands* edge : edges.values) {
    const double area = edge != nullptr ? edge->area(level - edge->lowest) : 0;
    largest = {std::max(largest[0], area), std::max(largest[1], std::min(largest[0], area))};
  }
  return least_length * largest[1];
}

/// The levels at which any of the sections bends.
std::vector<double> bends_of(const Bands& own, const PerEdge<const Bands*>& edges) {
  std::vector<double> levels;
  const auto add = [&](const Bands* section) {
    if (section == nullptr) return;
    for (const Band& band : section->bands) {
      if (band.share == 0) continue;
      levels.push_back(std::max(section->lowest + band.bottom, own.lowest));
      if (band.height > 0)
        levels.push_back(std::max(section->lowest + band.bottom + band.height, own.lowest));
    }
  };
  add(&own);
  std::ranges::for_each(edges.values, add);
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  const double relief = std::max(levels.back() - own.lowest, 1e-3);
  levels.insert(levels.end(), {levels.back() + relief / 3, levels.back() + relief});
  return levels;
}

}  // namespace

Bands storage_of(const Basin& basin, const PerEdge<const Bands*>& edges) {
  const Bands own = Bands::fitted(basin.samples(), cell_bands);
  const std::vector<double> bends = bends_of(own, edges);
  const auto volume = [&](double level) { return own.area(level - own.lowest); };
  const auto too_small = [&](double level) {
    const double room = 1.1 * volume(level) + 1e-9;
    return least_length * (level - own.lowest) > room && least_volume(edges, level) > room;
  };
  if (std::ranges::none_of(bends, too_small)) return own;

  // The lower convex hull of the greater volume. Its kinks are the new samples.
  std::vector<Point> hull;
  const auto slope = [](Point a, Point b) { return (b.y - a.y) / (b.x - a.x); };
  for (std::size_t k = 0; k < 3 * bends.size() - 2; ++k) {
    const double level =
        k % 3 == 0 ? bends[k / 3] : std::lerp(bends[k / 3], bends[k / 3 + 1], static_cast<double>(k % 3) / 3);
    const Point next = {level, std::max(volume(level), least_volume(edges, level))};
    if (!hull.empty() && level < hull.back().x + 1e-6) continue;
    while (hull.size() > 1 && slope(hull.end()[-2], hull.back()) >= slope(hull.back(), next) - 1e-7)
      hull.pop_back();
    hull.push_back(next);
  }
  std::vector<Sample> samples;
  double width = 0;
  for (std::size_t k = 0; k + 1 < hull.size(); ++k) {
    const double wider = std::max(slope(hull[k], hull[k + 1]), k + 2 == hull.size() ? own.share() : 0);
    const auto band = std::find_if(own.bands.rbegin(), own.bands.rend() - 1, [&](const Band& b) {
      return b.share > 0 && own.lowest + b.bottom <= hull[k].x;
    });
    if (wider > width) samples.push_back({hull[k].x, wider - width, band->conductance});
    width = wider;
  }
  return Bands::fitted(samples, cell_bands);
}

double initial_level(const Basin& basin, const Bands& storage, const std::vector<double>& levels) {
  const double own = levels[basin.seed];
  bool flat = true;
  double volume = 0;
  for (const int pixel : basin.order) {
    const double level = basin.cut_off(pixel) ? own : levels[pixel];
    const double depth = std::fmax(level - basin.bed[pixel], 0);
    flat = flat && depth == std::fmax(own - basin.bed[pixel], 0);
    volume += basin.share(pixel) * depth;
  }
  if (!flat) return storage.lowest + storage.depth_holding(volume);
  return own > basin.bed[basin.seed] ? own : std::nan("");
}

}  // namespace shoal
