#include "model/sections.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "basics/places.hpp"
#include "shoal/error.hpp"

namespace shoal {
namespace {

std::pair<int, int> place_of(const Tap& tap) { return {tap.j, tap.i}; }

/// The cell ahead of an edge, or the one a step back. Empty beyond the grid.
std::optional<Cell> beside(const Tiling& tiling, const Crossing& edge, int back) {
  const Cuts::Source column = tiling.columns().fold(edge.cell.column - (1 - edge.axis) * back);
  const Cuts::Source row = tiling.rows().fold(edge.cell.row - edge.axis * back);
  return column.mirrored || row.mirrored ? std::nullopt : std::optional(Cell{column.line, row.line});
}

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
    // Either side of an edge sees its flux, but only one that is ground is sure to be swept.
    std::vector<char> ahead;
    for (const Crossing& edge : edges) {
      const std::optional<Cell> cell = beside(tiling, edge, 0);
      ahead.push_back(static_cast<char>(cell && tiling.holds_ground(cell->column, cell->row)));
    }
    tiling.team().merge(std::span(ahead));
    for (std::size_t e = 0; e < edges.size(); ++e) {
      const int axis = edges[e].axis;
      const int back = ahead[e] != 0 ? 0 : 1;
      const std::optional<Cell> cell = beside(tiling, edges[e], back);
      if (!cell) continue;
      const std::size_t number = tiling.number_at(cell->column, cell->row);
      Tile& tile = tiling.tiles()[number];
      places.push_back({cell->column - tile.window.column + halo + (1 - axis) * back,
                        cell->row - tile.window.row + halo + axis * back});
      tile.taps[axis].push_back(places.back());
      terms_.push_back({k, number, axis, 0, edges[e].sign});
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
