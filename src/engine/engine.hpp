// Steps a set of tiles on all threads. Sums run in the order of the tiles, so no result depends on how many.
#pragma once

#include <cmath>
#include <cstdint>
#include <functional>
#include <map>
#include <vector>

#include "engine/sweep.hpp"
#include "engine/tiling.hpp"

namespace shoal {

/// Neumaier's compensated sum, for the volume balance over millions of cells or steps.
class Sum {
 public:
  void add(double term) {
    const double next = sum_ + term;
    lost_ += std::abs(sum_) >= std::abs(term) ? (sum_ - next) + term : (term - next) + sum_;
    sum_ = next;
  }
  [[nodiscard]] double value() const { return sum_ + lost_; }

 private:
  double sum_ = 0;
  double lost_ = 0;
};

/// The run so far.
struct Totals {
  Sum inflow, outflow;
  double fveg_cells = 0;
  double wet_cells = 0;
  double min_depth = wall_bed;
  double max_speed = 0;
  /// For each cell that has set the length of a step, by its index in the grid: how many.
  std::map<std::size_t, std::int64_t> limiting_steps;
};

class Engine {
 public:
  /// Amends a tile's halo beyond the domain, once it has been copied. Called from any thread.
  using HaloHook = std::function<void(const Tiling&, Tile&)>;

  /// The tiles must hold the terrain and the initial water. 0 threads means all cores.
  Engine(Tiling tiling, const Parameters& parameters, int threads, const HaloHook& amend_terrain);

  void step(double dt, double end_time, const HaloHook& amend_water);

  /// The reciprocal of the longest stable step; 0 if all is dry.
  [[nodiscard]] double rate() const { return rate_; }
  /// The first tile whose state is not a number or absurd, or null.
  [[nodiscard]] const Tile* failed_tile() const { return failed_tile_; }
  [[nodiscard]] double volume() const;
  [[nodiscard]] const Totals& totals() const { return totals_; }
  [[nodiscard]] const Tiling& tiling() const { return tiling_; }
  [[nodiscard]] const Parameters& parameters() const { return parameters_; }
  [[nodiscard]] int threads() const { return threads_; }
  [[nodiscard]] const char* instruction_set() const { return kernels_.instruction_set; }
  void use_shortcuts(bool on) { parameters_.shortcuts = on; }

 private:
  void for_each_active(const std::function<void(Tile&)>& work);
  void limit_velocities();
  void gather_surveys();

  Tiling tiling_;
  Parameters parameters_;
  Kernels kernels_;
  int threads_;
  std::vector<Tile*> active_;
  Totals totals_;
  const Tile* failed_tile_ = nullptr;
  double rate_ = 0;
  std::size_t fastest_cell_ = 0;
};

}  // namespace shoal
