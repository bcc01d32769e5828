// The engine and its forcings, advanced in time. Simulation is its public face.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/engine.hpp"
#include "forcing/boundary.hpp"
#include "shoal/setup.hpp"

namespace shoal {

class Model {
 public:
  /// Tests give a tile shape, and turn the shortcuts off, to show that neither changes the result.
  explicit Model(const Setup& setup, std::optional<TileShape> shape = {});
  void use_shortcuts(bool on) { engine_.use_shortcuts(on); }

  [[nodiscard]] double next_step(double until) const;
  double step(double until);

  [[nodiscard]] double time() const { return time_; }
  [[nodiscard]] std::int64_t steps() const { return steps_; }
  [[nodiscard]] double initial_volume() const { return initial_volume_; }
  [[nodiscard]] const Engine& engine() const { return engine_; }

 private:
  Model(const Setup& setup, Tiling tiling);
  void throw_if_failed() const;

  Openings openings_;
  Engine engine_;
  double initial_volume_;
  double time_ = 0;
  std::int64_t steps_ = 0;
};

}  // namespace shoal
