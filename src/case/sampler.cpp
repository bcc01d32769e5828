#include "case/sampler.hpp"

#include <cmath>

namespace shoal {

Sampler::Sampler(Schedule schedule, std::vector<Window> windows, Store store)
    : schedule_(std::move(schedule)), windows_(std::move(windows)), store_(std::move(store)) {
  if (windows_.empty()) next_time_ = HUGE_VAL;
}

Sampler::Water Sampler::water_in(const Simulation& simulation, const Window& window) {
  return {simulation.read(Quantity::depth, window), simulation.read(Quantity::discharge_x, window),
          simulation.read(Quantity::discharge_y, window)};
}

void Sampler::before_step(const Simulation& simulation, double step_end) {
  if (next_time_ >= step_end) return;
  earlier_time_ = simulation.time();
  for (const Window& window : windows_) earlier_.push_back(water_in(simulation, window));
}

void Sampler::catch_up(const Simulation& simulation) {
  for (; next_time_ <= simulation.time(); next_time_ = schedule_[++next_]) store(simulation, next_time_);
  earlier_.clear();
}

void Sampler::stop(const Simulation& simulation) {
  if (last_stored_ < simulation.time()) store(simulation, simulation.time());
}

void Sampler::store(const Simulation& simulation, double time) {
  const bool between = !earlier_.empty() && time < simulation.time();
  const double share = between ? (time - earlier_time_) / (simulation.time() - earlier_time_) : 1;
  for (std::size_t k = 0; k < windows_.size(); ++k) {
    Water w = water_in(simulation, windows_[k]);
    std::vector<double> level = simulation.read(Quantity::bed, windows_[k]);
    for (std::size_t cell = 0; cell < level.size(); ++cell) {
      if (between) {
        w.depth[cell] = std::lerp(earlier_[k].depth[cell], w.depth[cell], share);
        w.discharge_x[cell] = std::lerp(earlier_[k].discharge_x[cell], w.discharge_x[cell], share);
        w.discharge_y[cell] = std::lerp(earlier_[k].discharge_y[cell], w.discharge_y[cell], share);
      }
      level[cell] += w.depth[cell];
      if (!(w.depth[cell] > 0)) continue;
      w.discharge_x[cell] /= w.depth[cell];
      w.discharge_y[cell] /= w.depth[cell];
    }
    Frame frame = {std::move(w.depth), std::move(level), std::move(w.discharge_x), std::move(w.discharge_y)};
    store_(time, k, frame);
  }
  last_stored_ = time;
}

}  // namespace shoal
