// The water at scheduled times. These fall between steps, so it is interpolated across the step that holds
// them. Cutting steps short instead would make the solution depend on what is stored.
#pragma once

#include <functional>
#include <vector>

#include "case/schedule.hpp"
#include "io/frame_file.hpp"
#include "shoal/simulation.hpp"

namespace shoal {

class Sampler {
 public:
  /// Receives each window in turn, by its number. A dry cell's level is its bed.
  using Store = std::function<void(double time, std::size_t window, Frame& frame)>;

  Sampler(Schedule schedule, std::vector<Window> windows, Store store);

  /// Call before each step, with the time at which it will end.
  void before_step(const Simulation& simulation, double step_end);
  /// Call after each step, and once before the first. Stores every time that has come.
  void catch_up(const Simulation& simulation);
  /// Stores the present time as the last, unless it has just been stored.
  void stop(const Simulation& simulation);

 private:
  struct Water {
    std::vector<double> depth, discharge_x, discharge_y;
  };

  static Water water_in(const Simulation& simulation, const Window& window);
  void store(const Simulation& simulation, double time);

  Schedule schedule_;
  std::vector<Window> windows_;
  Store store_;
  std::int64_t next_ = 0;
  double next_time_ = 0;
  double last_stored_ = -1;
  double earlier_time_ = 0;
  std::vector<Water> earlier_;
};

}  // namespace shoal
