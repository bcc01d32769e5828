#include "subgrid/passage.hpp"

#include <algorithm>

namespace shoal {
namespace {

using Samples = std::vector<Sample>;

void sort_up(Samples& samples) { std::ranges::stable_sort(samples, {}, &Sample::height); }

double width_of(const Samples& samples) {
  double sum = 0;
  for (const Sample& sample : samples) sum += sample.share;
  return sum;
}

/// The pixels that lie so far in from an edge. Where the ground runs on smoothly into the other cell, those
/// beside the edge are carried forward to it.
Samples side_of(const Basin& own, Edge edge, int in, const Basin& other) {
  Samples samples;
  const Strand& lines = own.along(edge);
  samples.reserve(lines.count());
  for (int line = 0; line < lines.count(); ++line) {
    const int pixel = own.pixel(edge, line, std::min(in, own.reach(edge) - 1));
    double z = own.bed[pixel];
    if (std::isnan(z)) continue;
    if (in == 0 && own.reach(edge) > 1) {
      const double ahead = other.bed[other.pixel(opposite(edge), line, 0)] - z;
      const double behind = z - own.bed[own.pixel(edge, line, 1)];
      if (ahead * behind > 0) z += std::copysign(std::min(std::abs(ahead), std::abs(behind)), ahead) / 2;
    }
    samples.push_back({z, lines.shares[line], own.conductance(pixel)});
  }
  sort_up(samples);
  return samples;
}

/// The section whose width at every level is `combine` of those of some others, unless it was wider below.
/// Its conductance is that of the first two.
template <std::size_t count, class Combine>
Samples combined(const std::array<Samples, count>& sections, const Combine& combine) {
  Samples result;
  std::array<double, count> widths{};
  std::array<double, count> conductances{};
  std::array<std::size_t, count> next{};
  double width = 0;
  while (true) {
    double height = HUGE_VAL;
    for (std::size_t k = 0; k < count; ++k) {
      if (next[k] < sections[k].size()) height = std::min(height, sections[k][next[k]].height);
    }
    if (height == HUGE_VAL) return result;
    for (std::size_t k = 0; k < count; ++k) {
      Sample level = {height, 0, 0};
      for (; next[k] < sections[k].size() && sections[k][next[k]].height == height; ++next[k]) {
        level.share += sections[k][next[k]].share;
        level.conductance += sections[k][next[k]].share * sections[k][next[k]].conductance;
      }
      widths[k] += level.share;
      if (level.share > 0) conductances[k] = level.conductance / level.share;
    }
    const double wider = combine(widths);
    if (wider <= width + 1e-12) continue;
    const double conductance =
        (widths[0] * conductances[0] + widths[1] * conductances[1]) / (widths[0] + widths[1]);
    result.push_back({height, wider - width, conductance});
    width = wider;
  }
}

/// At a wall or a step the narrower side decides. But an oblique bank is a stair of such steps, and there the
/// mean holds, as far as the lines of pixels behind show the width to be changing anyway.
Samples section_between(const Basin& first, const Basin& second, Edge edge) {
  std::array<Samples, 6> lines;
  for (int in = 0; in < 3; ++in) {
    lines[2 * in] = side_of(first, edge, in, second);
    lines[2 * in + 1] = side_of(second, opposite(edge), in, first);
  }
  return combined(lines, [](const std::array<double, 6>& w) {
    double change = 0;
    for (int k = 2; k < 6; ++k) change = std::max(change, std::abs(w[k] - w[k - 2]));
    return std::min((w[0] + w[1]) / 2, 1.1 * std::min(w[0], w[1]) + change / 2);
  });
}

/// A height that the pixels at an edge mostly differ by from one to the next.
double grain_of(const Basin& basin, Edge edge) {
  std::vector<double> steps;
  for (int line = 0; line < basin.along(edge).count(); ++line) {
    const double z = basin.bed[basin.pixel(edge, line, 0)];
    const double along =
        basin.bed[basin.pixel(edge, line > 0 ? line - 1 : std::min(1, basin.along(edge).count() - 1), 0)];
    const double behind = basin.bed[basin.pixel(edge, line, std::min(1, basin.reach(edge) - 1))];
    steps.push_back(std::fmax(std::fmax(std::abs(along - z), std::abs(behind - z)), 0));
  }
  const auto quartile = steps.begin() + static_cast<std::ptrdiff_t>(steps.size() / 4);
  std::ranges::nth_element(steps, quartile);
  return *quartile;
}

struct Crest {
  Samples samples;
  double skew = 0;
};

/// The watershed between the seeds of two cells, in their pixels together.
Crest crest_between(const Basin& first, const Basin& second, Edge edge) {
  // Lines run from the first cell's far side to the second's.
  const Strand& lines = first.along(edge);
  const int length = first.reach(edge) + second.reach(edge);
  const int count = length * lines.count();
  const auto place = [&](const Basin& basin, int pixel, int start) {
    const int column = pixel % basin.columns();
    const int row = pixel / basin.columns();
    return across_x(edge) ? row * length + start + column : column * length + start + row;
  };
  std::vector<Sample> ground(count, {std::nan(""), 0, 0});
  std::vector<int> order;
  order.reserve(count);
  for (const Basin* basin : {&first, &second}) {
    const Strand& steps = across_x(edge) ? *basin->x : *basin->y;
    const int start = basin == &first ? 0 : first.reach(edge);
    for (const int pixel : basin->order) {
      const int k = place(*basin, pixel, start);
      ground[k] = {basin->bed[pixel], steps.shares[k % length - start], basin->conductance(pixel)};
      order.push_back(k);
    }
  }
  std::ranges::inplace_merge(order, order.begin() + static_cast<std::ptrdiff_t>(first.order.size()), {},
                             [&](int k) { return ground[k].height; });

  const std::array seeds = {place(first, first.seed, 0), place(second, second.seed, first.reach(edge))};
  const auto is_seed = [&](int k) { return k == seeds[0] || k == seeds[1]; };
  Unions unions(count);
  for (const int k : order) {
    unions.put(k, k);
    for_neighbours(k, length, lines.count(), [&](int neighbour) {
      if (!unions.holds(neighbour)) return;
      const int own = unions.root(k);
      const int other = unions.root(neighbour);
      if (!is_seed(own)) unions.put(own, other);
      if (is_seed(own) && !is_seed(other)) unions.put(other, own);
    });
  }

  Crest crest;
  std::array<double, 2> normal{};
  const auto cross = [&](int k, int next, int way, double share) {
    if (!unions.holds(k) || !unions.holds(next) || unions.root(k) == unions.root(next)) return;
    const Sample& higher = ground[ground[k].height > ground[next].height ? k : next];
    crest.samples.push_back({higher.height, share, higher.conductance});
    normal[way] += unions.root(k) == seeds[0] ? share : -share;
  };
  for (int k = 0; k < count; ++k) {
    if (k % length + 1 < length) cross(k, k + 1, 0, lines.shares[k / length]);
    if (k + length < count) cross(k, k + length, 1, ground[k].share);
  }
  // No ridge may seem to lie so nearly along the way that it passes nothing.
  constexpr double most_skew = 0.97;
  crest.skew =
      std::clamp(normal[1] / std::fmax(std::hypot(normal[0], normal[1]), 1e-9), -most_skew, most_skew);
  const double width = width_of(crest.samples);
  for (Sample& sample : crest.samples) sample.share /= width;
  sort_up(crest.samples);
  return crest;
}

Bands bands_over(Samples samples, double sill) {
  if (sill == HUGE_VAL) return {};
  for (Sample& sample : samples) sample.height = std::max(sample.height, sill);
  return Bands::fitted(samples, edge_bands);
}

}  // namespace

Passage passage_between(const Basin& first, const Basin& second, int axis) {
  const Edge edge = axis == 0 ? Edge::east : Edge::north;
  const double pass = pass_between(first, edge, second);
  if (pass == HUGE_VAL) return {};
  Samples samples = section_between(first, second, edge);
  // A ridge stands out from the grain of the ground, and matters to much of the edge.
  const double ridge = pass - std::max(first.bed[first.seed], second.bed[second.seed]);
  if (ridge <= 0 || ridge < samples[samples.size() / 2].height - pass ||
      ridge < 1.5 * std::min(grain_of(first, edge), grain_of(second, opposite(edge))))
    return {bands_over(std::move(samples), pass)};
  Crest crest = crest_between(first, second, edge);
  samples = combined(std::array{std::move(samples), std::move(crest.samples)},
                     [](const std::array<double, 2>& w) { return std::min(w[0], w[1]); });
  return {bands_over(std::move(samples), pass), crest.skew};
}

Passage passage_to_wall(const Basin& basin, Edge edge) {
  Samples samples;
  for (int line = 0; line < basin.along(edge).count(); ++line) {
    const int pixel = basin.pixel(edge, line, 0);
    if (basin.spill[pixel] < HUGE_VAL)
      samples.push_back({basin.spill[pixel], basin.along(edge).shares[line], basin.conductance(pixel)});
  }
  sort_up(samples);
  return {Bands::fitted(samples, edge_bands)};
}

PerEdge<Outline> outlines_of(const Basin& basin, const PerEdge<const Basin*>& beyond) {
  PerEdge<Outline> outlines;
  PerEdge<double> widths;
  const bool whole = basin.order.size() == basin.bed.size();
  for (const Edge edge : all_edges) {
    const Basin* next = beyond[edge];
    Samples samples;
    double sill = HUGE_VAL;
    for (int line = 0; line < basin.along(edge).count(); ++line) {
      bool open = next == nullptr || std::isnan(next->bed[next->pixel(opposite(edge), line, 0)]);
      for (int in = 0; in < (whole ? 1 : basin.reach(edge)); ++in) {
        const int pixel = basin.pixel(edge, line, in);
        const bool ground = !std::isnan(basin.bed[pixel]);
        if (ground && open) {
          samples.push_back({basin.bed[pixel], basin.along(edge).shares[line], basin.conductance(pixel)});
          sill = std::min(sill, basin.spill[pixel]);
        }
        if (ground && next == nullptr) break;
        open = !ground;
      }
    }
    if (next != nullptr) widths[edge] = width_of(samples);
    sort_up(samples);
    outlines[edge].bands = bands_over(std::move(samples), sill);
  }
  const double x = std::max(widths[Edge::west], widths[Edge::east]);
  const double y = std::max(widths[Edge::south], widths[Edge::north]);
  for (const Edge edge : all_edges) {
    if (widths[edge] > 0) outlines[edge].facing = (across_x(edge) ? x : y) / std::hypot(x, y);
  }
  return outlines;
}

}  // namespace shoal
