#include "io/checkpoints/checkpoint.hpp"

#include <fmt/core.h>

#include <cmath>
#include <optional>
#include <utility>

#include "basics/places.hpp"
#include "io/checkpoints/records.hpp"
#include "layout/bytes.hpp"
#include "shoal/shoal.hpp"

namespace shoal {
namespace {

constexpr std::string_view signature = "Shoal checkpoint";

// Each layout is written once, for packing and unpacking alike, and member by member so that it does not
// change with the structs.

template <class List>
void list(Packer& packer, const List& items) {
  packer.values(std::uint64_t{items.size()});
  packer(std::span(items));
}

template <class List>
void list(Unpacker& unpacker, List& items) {
  std::uint64_t count = 0;
  unpacker.values(count);
  items.resize(std::min<std::uint64_t>(count, unpacker.left() / sizeof(items[0]) + 1));
  unpacker(std::span(items));
}

/// Stored as a byte, of which a bool may hold only two values.
void flag(Packer& packer, bool value) { packer.values(static_cast<std::uint8_t>(value)); }
void flag(Unpacker& unpacker, bool& value) {
  std::uint8_t byte = 0;
  unpacker.values(byte);
  value = byte != 0;
}

template <class Archive, class Heading, class Mark>
void heading_layout(Archive& archive, std::uint32_t format, Heading& h, Mark& b) {
  archive.values(h.grid.columns, h.grid.rows, h.grid.cell_width, h.grid.cell_height, h.grid.west,
                 h.grid.south, h.grid.radius, h.shape.columns, h.shape.rows, h.time, h.steps,
                 h.initial_volume, b.solver_seconds, b.wall_seconds, b.frames.last_time);
  for (auto& table : b.tables) archive.values(table.bytes, table.checksum);
  list(archive, b.frames.counts);
  list(archive, h.limiting_steps);
  list(archive, b.as_run);
  if (format >= 2) archive.values(h.pixels_across);
}

template <class Archive, class T>
void own_rows(Archive& archive, T& plane, const Window& window) {
  for (int j = halo; j < halo + window.rows && !plane.empty(); ++j)
    archive(std::span(plane[j] + halo, window.columns));
}

template <class Archive, class T>
void tile_layout(Archive& archive, T& t) {
  archive.values(t.survey.rate, t.survey.fastest_cell, t.survey.min_depth, t.survey.max_speed,
                 t.tally.fveg_cells, t.tally.wet_cells, t.tally.reference_speed, t.totals.fveg_cells,
                 t.totals.wet_cells, t.totals.min_depth, t.totals.max_speed);
  flag(archive, t.tally.stirred);
  for (auto& reached : t.tally.reached.values) flag(archive, reached);
  for (auto* sum : {&t.totals.inflow, &t.totals.outflow, &t.totals.rain, &t.totals.infiltration})
    archive.values(sum->sum, sum->lost);
  for (auto& taps : t.taps) {
    for (auto& tap : taps) archive.values(tap.discharge, tap.volume);
  }
  const auto planes = [&](auto&... each) { (own_rows(archive, each, t.window), ...); };
  planes(t.water.depth, t.water.discharge_x.full, t.water.discharge_y.full, t.maxima.depth,
         t.sources.infiltrated, t.water.discharge_x.single, t.water.discharge_y.single, t.maxima.speed,
         t.maxima.hazard, t.maxima.arrival_time, t.maxima.peak_time, t.maxima.wet_clock);
  planes(t.maxima.discharge, t.water.film, t.water.trapped);
}

/// What decides the layout of a tile: its precision, whether it has infiltration, and where its taps are.
/// With subgrid terrain, also whether it has rain.
std::vector<std::uint32_t> form_of(const Tile& tile) {
  std::vector<int> places;
  for (const std::vector<Tap>& taps : tile.taps) {
    for (const Tap& tap : taps) places.insert(places.end(), {tap.i, tap.j});
    places.push_back(-1);
  }
  std::vector<std::uint32_t> form = {tile.water.discharge_x.single.empty() ? 8U : 4U,
                                     tile.sources.infiltrated.empty() ? 0U : 1U,
                                     checksum(std::as_bytes(std::span(places)))};
  if (!tile.subgrid.empty()) form.push_back(tile.water.film.empty() ? 0 : 1);
  return form;
}

/// Empty for a solid tile.
std::vector<std::byte> pack(const Tile& tile) {
  std::vector<std::byte> bytes;
  if (!tile.held()) return bytes;
  Packer packer(bytes);
  own_rows(packer, tile.ground.bed, tile.window);
  const std::vector<std::uint32_t> form = form_of(tile);
  packer(std::span(form));
  tile_layout(packer, tile);
  return bytes;
}

float pixels_across(const Tiling& tiling) { return tiling.tiles().front().subgrid.pixels_across; }

[[noreturn]] void refuse_change(const std::string& what) {
  throw InputError(fmt::format("{}; undo that to resume, or start again with --overwrite", what));
}

void compare_terrain(Unpacker& unpacker, const Tile& tile, const Grid& grid) {
  std::vector<double> stored(static_cast<std::size_t>(tile.window.columns) * tile.window.rows, wall_bed);
  if (unpacker.left() > 0) unpacker(std::span(stored));
  for_own_cells(tile.window, [&](int i, int j, std::size_t k) {
    const double bed = tile.held() ? tile.ground.bed[j][i] : wall_bed;
    // Another processor, or release, may round a resampled bed differently.
    if (std::abs(bed - stored[k]) <= 1e-9) return;
    const auto text = [](double value) {
      return value >= wall_bed ? std::string("nodata") : fmt::format("{:.12g} m", value);
    };
    refuse_change(fmt::format(
        "the terrain has changed since the checkpoint: at x = {:.10g}, y = {:.10g} the bed was {} and is {}",
        grid.x(tile.window.column + i - halo), grid.y(tile.window.row + j - halo), text(stored[k]),
        text(bed)));
  });
}

void unpack(Unpacker& unpacker, Tile& tile) {
  std::vector<std::uint32_t> form = form_of(tile);
  unpacker(std::span(form));
  const std::array keys = {"numerics.precision has", "the presence of [infiltration] has",
                           "the sections have", "the presence of [rain] has"};
  for (std::size_t k = 0; k < form.size(); ++k) {
    if (form[k] != form_of(tile)[k]) refuse_change(fmt::format("{} changed since the checkpoint", keys[k]));
  }
  tile_layout(unpacker, tile);
}

}  // namespace

void draft_checkpoint(const std::filesystem::path& path, const Model& model, const Bookmark& bookmark) {
  const Tiling& tiling = model.outer().engine().tiling();
  Team& team = model.team();
  std::optional<GrowingFile> file;
  team.by_leader([&] {
    Checkpoint::Heading heading = {model.outer().grid(), tiling.layout().shape,          model.time(),
                                   model.steps(),        model.outer().initial_volume(), {}};
    for (const auto& [cell, steps] : model.outer().engine().limiting_steps())
      heading.limiting_steps.push_back({cell, static_cast<std::uint64_t>(steps)});
    std::vector<std::byte> bytes;
    Packer packer(bytes);
    heading.pixels_across = pixels_across(tiling);
    const std::uint32_t format = heading.pixels_across > 0 ? 2 : 1;
    packer.values(format);
    heading_layout(packer, format, std::as_const(heading), bookmark);
    file.emplace(draft_of(path), GrowingFile::Mark{});
    file->append(signature);
    append_record(*file, bytes);
  });
  // One tile at a time passes through the leader.
  for (const Tile& tile : tiling.tiles()) {
    const std::vector<std::byte> bytes = team.to_leader(pack(tile), tile.owner);
    team.by_leader([&] { append_record(*file, bytes); });
  }
  team.by_leader([&] { file->flush(); });
}

Checkpoint::Checkpoint(std::filesystem::path path) : path_(std::move(path)) {
  RecordReader reader(path_, signature.size());
  std::string start(signature.size(), ' ');
  std::ifstream(path_, std::ios::binary).read(start.data(), signature.size());
  if (start != signature) reader.fail("it does not start as one");
  const std::vector<std::byte> bytes = reader.next();
  tiles_start_ = reader.position();
  try {
    Unpacker unpacker(bytes);
    std::uint32_t format = 0;
    unpacker.values(format);
    if (format < 1 || format > checkpoint_format) {
      throw InputError(
          fmt::format("the checkpoint {} has version {}, and Shoal {} reads up to version {}; upgrade it",
                      path_.string(), format, version(), checkpoint_format));
    }
    heading_layout(unpacker, format, heading_, bookmark_);
  } catch (const std::out_of_range&) {
    reader.fail("its heading is cut short");
  }
  const auto [least, most] = std::minmax(heading_.shape.columns, heading_.shape.rows);
  if (least < 2 * (halo + 1) || most > tile_capacity - 2 * halo || !(heading_.time >= 0) ||
      bookmark_.frames.counts.empty())
    reader.fail("its heading makes no sense");
}

void Checkpoint::restore_tiles(Tiling& tiling) const {
  RecordReader reader(path_, tiles_start_);
  try {
    for (Tile& tile : tiling.tiles()) {
      if (!tiling.owns(tile)) {
        reader.skip();
        continue;
      }
      const std::vector<std::byte> bytes = reader.next();
      Unpacker unpacker(bytes);
      compare_terrain(unpacker, tile, tiling.grid());
      if (tile.held()) unpack(unpacker, tile);
      if (unpacker.left() > 0) reader.fail("a tile is too long");
    }
  } catch (const std::out_of_range&) {
    reader.fail("a tile is cut short");
  }
  if (!reader.at_end()) reader.fail("it goes on after its last tile");
}

void Checkpoint::restore(Model& model) const {
  const Grid& was = heading_.grid;
  const Grid& is = model.outer().grid();
  const Extent a = extent_of(was);
  const Extent b = extent_of(is);
  const double drift = std::abs(a.west - b.west) + std::abs(a.east - b.east) + std::abs(a.south - b.south) +
                       std::abs(a.north - b.north);
  if (was.columns != is.columns || was.rows != is.rows || !(drift <= 1e-6 * is.cell_width) ||
      was.radius != is.radius) {
    refuse_change(fmt::format(
        "the grid has changed since the checkpoint: it had {} x {} cells over {}, and has {} x {} over {}",
        was.columns, was.rows, describe(a), is.columns, is.rows, describe(b)));
  }
  if (heading_.pixels_across != pixels_across(model.outer().engine().tiling()))
    refuse_change("grid.subgrid has changed since the checkpoint");
  model.team().together([&] { restore_tiles(model.outer().engine().tiling()); });
  for (const auto& [cell, steps] : heading_.limiting_steps)
    model.outer().engine().limiting_steps()[cell] = static_cast<std::int64_t>(steps);
  model.outer().resume(heading_.time, heading_.steps, heading_.initial_volume);
}

}  // namespace shoal
