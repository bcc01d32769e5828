#include "subgrid/basin.hpp"

#include <algorithm>

namespace shoal {
namespace {

/// Water that rises in a hollow of its own.
struct Pond {
  int bottom = 0;
  double share = 0;
  bool reaches_edge = false;
  int joins = Unions::none;  ///< the pond that takes it over
  double level = HUGE_VAL;   ///< at which that happens
};

/// Whether the first pond should stand for the cell, when both are so high. A pit within the cell leads
/// nowhere. Else depth counts most, so that a ditch is not cut by the field beside it.
bool outweighs(const Pond& a, const Pond& b, const Basin& basin, double level) {
  if (a.reaches_edge != b.reaches_edge) return a.reaches_edge;
  const auto weight = [&](const Pond& pond) {
    return std::pair((level - basin.bed[pond.bottom]) * std::sqrt(std::sqrt(std::sqrt(pond.share))),
                     pond.share);
  };
  return weight(a) > weight(b);
}

/// Floods the pixels from the lowest up, and notes where ponds meet.
void find_spills(Basin& basin) {
  const int columns = basin.columns();
  const int rows = basin.rows();
  std::vector<Pond> ponds;
  std::vector<int> pond_of(basin.bed.size(), Unions::none);
  Unions unions(basin.order.size());
  for (const int pixel : basin.order) {
    int own = Unions::none;
    for_neighbours(pixel, columns, rows, [&](int neighbour) {
      if (pond_of[neighbour] == Unions::none) return;
      int other = unions.root(pond_of[neighbour]);
      if (own == Unions::none) own = other;
      if (own == other) return;
      if (outweighs(ponds[other], ponds[own], basin, basin.bed[pixel])) std::swap(own, other);
      ponds[other].joins = own;
      ponds[other].level = basin.bed[pixel];
      ponds[own].share += ponds[other].share;
      unions.put(other, own);
    });
    if (own == Unions::none) {
      own = static_cast<int>(ponds.size());
      ponds.push_back({pixel});
      unions.put(own, own);
    }
    pond_of[pixel] = own;
    const int column = pixel % columns;
    const int row = pixel / columns;
    ponds[own].share += basin.x->shares[column] * basin.y->shares[row];
    ponds[own].reaches_edge |= column == 0 || column == columns - 1 || row == 0 || row == rows - 1;
  }

  // Nodata may leave several. The largest stands for the cell.
  const auto main = std::ranges::max_element(ponds, {}, [](const Pond& pond) {
    return std::tuple(pond.joins == Unions::none, pond.reaches_edge, pond.share);
  });
  basin.seed = main->bottom;
  main->level = -HUGE_VAL;
  for (Pond& pond : ponds) {
    for (; pond.joins != Unions::none; pond.joins = ponds[pond.joins].joins)
      pond.level = std::max(pond.level, ponds[pond.joins].level);
  }
  for (const int pixel : basin.order)
    basin.spill[pixel] = std::max(basin.bed[pixel], ponds[pond_of[pixel]].level);
}

}  // namespace

Basin::Basin(const PixelMap& map, const PixelBlock& block, int column, int row)
    : x(&map.column(column)), y(&map.row(row)) {
  const bool uniform = block.manning.size() == 1;
  if (uniform) conductances = {conductance_of(block.manning[0])};
  std::vector<std::pair<double, int>> ground;
  bed.reserve(static_cast<std::size_t>(columns()) * rows());
  ground.reserve(bed.capacity());
  for (int j = y->first; j < y->end(); ++j) {
    for (std::size_t k = block.index(x->first, j); k < block.index(x->end(), j); ++k) {
      if (!std::isnan(block.bed[k])) ground.emplace_back(block.bed[k], static_cast<int>(bed.size()));
      bed.push_back(block.bed[k]);
      if (!uniform) conductances.push_back(conductance_of(block.manning[k]));
    }
  }
  std::ranges::stable_sort(ground, {}, &std::pair<double, int>::first);
  order.reserve(ground.size());
  for (const auto& pixel : ground) order.push_back(pixel.second);
  spill.assign(bed.size(), HUGE_VAL);
  if (!empty()) find_spills(*this);
}

double Basin::mean_bed() const {
  double sum = 0;
  double ground = 0;
  for (const int pixel : order) {
    sum += share(pixel) * (bed[pixel] - bed[order[0]]);
    ground += share(pixel);
  }
  return bed[order[0]] + sum / ground;
}

std::vector<Sample> Basin::samples() const {
  std::vector<Sample> result;
  result.reserve(order.size());
  for (const int pixel : order) result.push_back({bed[pixel], share(pixel), conductance(pixel)});
  return result;
}

double pass_between(const Basin& from, Edge edge, const Basin& to) {
  double pass = HUGE_VAL;
  for (int line = 0; line < from.along(edge).count(); ++line) {
    pass = std::min(
        pass, std::max(from.spill[from.pixel(edge, line, 0)], to.spill[to.pixel(opposite(edge), line, 0)]));
  }
  return pass;
}

}  // namespace shoal
