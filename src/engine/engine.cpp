#include "engine/engine.hpp"

#include <omp.h>

#include <algorithm>
#include <utility>

#ifdef __SSE2__
#include <xmmintrin.h>
#endif

namespace shoal {
namespace {

/// Velocities ahead of a wave decay into denormal numbers, which some processors take a hundred times
/// longer over. This flushes them to zero for a while, and leaves the caller's arithmetic as it was.
class FlushDenormals {
#ifdef __SSE2__
 public:
  FlushDenormals() { _mm_setcsr(saved_ | flush_results | flush_operands); }
  FlushDenormals(const FlushDenormals&) = delete;
  FlushDenormals& operator=(const FlushDenormals&) = delete;
  ~FlushDenormals() { _mm_setcsr(saved_); }

 private:
  static constexpr unsigned flush_results = 0x8000;
  static constexpr unsigned flush_operands = 0x0040;
  unsigned saved_ = _mm_getcsr();
#endif
};

bool has_level_bed(const Tile& tile) {
  for (int j = 0; j < tile.height(); ++j) {
    if (std::count(tile.bed[j], tile.bed[j] + tile.width(), tile.bed[0][0]) < tile.width()) return false;
  }
  return true;
}

}  // namespace

Engine::Engine(Tiling tiling, const Parameters& parameters, int threads, const HaloHook& amend_terrain)
    : tiling_(std::move(tiling)),
      parameters_(parameters),
      kernels_(parameters.numerics.precision == Precision::single ? in_single::best_kernels()
                                                                  : in_double::best_kernels()),
      threads_(threads > 0 ? threads : omp_get_max_threads()) {
  for (Tile& tile : tiling_.tiles()) {
    if (!tile.solid()) active_.push_back(&tile);
  }
  for_each_active([&](Tile& tile) {
    tiling_.fill_terrain_halo(tile);
    amend_terrain(tiling_, tile);
    tile.level_bed = has_level_bed(tile);
    kernels_.survey(tile, parameters_);
  });
  gather_surveys();
}

void Engine::step(double dt, double end_time, const HaloHook& amend_water) {
  if (rate_ > 0 && dt == 1 / rate_) ++totals_.limiting_steps[fastest_cell_];
  parameters_.dt = dt;
  parameters_.time = end_time;
  // A step that moved nothing in or around a tile, dry or under a still lake, would move nothing again.
  // Such a tile keeps its last survey and tally.
  active_.clear();
  for (Tile& tile : tiling_.tiles()) {
    if (tile.solid()) continue;
    if (tile.forced || !parameters_.shortcuts || tiling_.near_motion(tile)) active_.push_back(&tile);
  }
  // The heaviest first, so that no thread starts a long tile last.
  std::stable_sort(active_.begin(), active_.end(),
                   [](const Tile* a, const Tile* b) { return a->tally.wet_cells > b->tally.wet_cells; });

  for_each_active([&](Tile& tile) {
    tiling_.fill_water_halo(tile);
    amend_water(tiling_, tile);
  });
  for_each_active([&](Tile& tile) { kernels_.sweep(tile, parameters_); });
  if (parameters_.numerics.scheme == Scheme::fveg) limit_velocities();

  for (const Tile& tile : tiling_.tiles()) {
    totals_.inflow.add(tile.tally.inflow);
    totals_.outflow.add(tile.tally.outflow);
    totals_.fveg_cells += tile.tally.fveg_cells;
    totals_.wet_cells += tile.tally.wet_cells;
  }
  gather_surveys();
}

void Engine::for_each_active(const std::function<void(Tile&)>& work) {
  const int count = static_cast<int>(active_.size());
#pragma omp parallel num_threads(threads_) if (count > 1 && threads_ > 1)
  {
    [[maybe_unused]] const FlushDenormals flush;
#pragma omp for schedule(dynamic) nowait
    for (int k = 0; k < count; ++k) work(*active_[k]);
  }
}

void Engine::limit_velocities() {
  for_each_active(
      [&](Tile& tile) { tile.tally.reference_speed = kernels_.reference_speed(tile, parameters_); });
  double reference = -1;
  for (const Tile& tile : tiling_.tiles()) reference = std::max(reference, tile.tally.reference_speed);
  for_each_active([&](Tile& tile) {
    // Where all the water is thin there is nothing to measure it against.
    if (reference >= 0) kernels_.limit_thin_water(tile, parameters_, reference);
    kernels_.survey(tile, parameters_);
  });
}

void Engine::gather_surveys() {
  rate_ = 0;
  failed_tile_ = nullptr;
  for (const Tile& tile : tiling_.tiles()) {
    const Survey& survey = tile.survey;
    const std::size_t cell =
        tiling_.grid().index(tile.window.column + survey.fastest_cell % tile_capacity - halo,
                             tile.window.row + survey.fastest_cell / tile_capacity - halo);
    if (survey.rate > rate_ || (survey.rate == rate_ && cell < fastest_cell_)) {
      rate_ = survey.rate;
      fastest_cell_ = cell;
    }
    if (survey.failed && failed_tile_ == nullptr) failed_tile_ = &tile;
    totals_.min_depth = std::min(totals_.min_depth, survey.min_depth);
    totals_.max_speed = std::max(totals_.max_speed, survey.max_speed);
  }
}

double Engine::volume() const {
  Sum sum;
  for (const Tile& tile : tiling_.tiles()) {
    if (tile.solid()) continue;
    for (int j = halo; j < tile.height() - halo; ++j) {
      for (int i = halo; i < tile.width() - halo; ++i) sum.add(tile.depth[j][i]);
    }
  }
  return sum.value() * parameters_.dx * parameters_.dy;
}

}  // namespace shoal
