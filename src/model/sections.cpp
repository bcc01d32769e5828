#include "model/sections.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "forcing/places.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

std::pair<int, int> place_of(const Tap& tap) { return {tap.j, tap.i}; }

}  // namespace

Sections::Sections(const std::vector<Line>& lines, Tiling& tiling) : tiling_(tiling), count_(lines.size()) {
  const Grid& grid = tiling.grid();
  std::vector<Tap> places;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    const std::vector<Crossing> edges = edges_along(grid, lines[k]);
    if (edges.empty()) {
      throw InputError(
          fmt::format("section[{}], which covers {}, is shorter than a cell or misses the grid, which covers "
                      "{}; redraw it",
                      k, describe(extent_of(Polygon{{lines[k]}})), describe(extent_of(grid))));
    }
    for (const auto& [cell, axis, sign] : edges) {
      std::size_t number =
          tiling.number_at(std::min(cell.column, grid.columns - 1), std::min(cell.row, grid.rows - 1));
      // The tile on the other side sees the same flux, which may be that of a gate.
      if (tiling.tiles()[number].solid) {
        number = tiling.number_at(std::clamp(cell.column - 1 + axis, 0, grid.columns - 1),
                                  std::clamp(cell.row - axis, 0, grid.rows - 1));
      }
      Tile& tile = tiling.tiles()[number];
      places.push_back({cell.column - tile.window.column + halo, cell.row - tile.window.row + halo});
      tile.taps[axis].push_back(places.back());
      terms_.push_back({k, number, axis, 0, sign});
    }
  }
  for (Tile& tile : tiling.tiles()) {
    for (std::vector<Tap>& taps : tile.taps) std::ranges::sort(taps, {}, place_of);
  }
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    const std::vector<Tap>& taps = tiling.tiles()[terms_[k].tile].taps[terms_[k].axis];
    terms_[k].tap = std::ranges::lower_bound(taps, place_of(places[k]), {}, place_of) - taps.begin();
  }
}

std::vector<Flow> Sections::flows() const {
  std::vector<Flow> parts;
  for (const Term& term : terms_) {
    const Tile& tile = tiling_.tiles()[term.tile];
    const Tap& tap = tile.taps[term.axis][term.tap];
    parts.push_back(tile.held() ? Flow{tap.discharge, tap.volume} : Flow{});
  }
  tiling_.team().merge(std::span(parts));
  std::vector<Flow> result(count_);
  for (std::size_t k = 0; k < terms_.size(); ++k) {
    result[terms_[k].section].discharge += terms_[k].sign * parts[k].discharge;
    result[terms_[k].section].volume += terms_[k].sign * parts[k].volume;
  }
  return result;
}

}  // namespace shoal
