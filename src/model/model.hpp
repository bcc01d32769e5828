// The engine and its forcings, advanced in time. Simulation is its public face.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/engine.hpp"
#include "forcing/boundary.hpp"
#include "shoal/setup.hpp"

namespace shoal {

/// Choices that change the work done and never the result. Tests vary them to show that.
struct Layout {
  std::optional<TileShape> tile_shape;
  bool skip_dry = true;
};

class Model {
 public:
  explicit Model(const Setup& setup, const Layout& layout = {});

  [[nodiscard]] double next_step(double until) const;
  double step(double until);

  [[nodiscard]] double time() const { return time_; }
  [[nodiscard]] std::int64_t steps() const { return steps_; }
  [[nodiscard]] double initial_volume() const { return initial_volume_; }
  [[nodiscard]] const Engine& engine() const { return engine_; }

 private:
  Model(const Setup& setup, Tiling tiling, const Layout& layout);
  void throw_if_failed() const;

  Openings openings_;
  Engine engine_;
  double initial_volume_;
  double time_ = 0;
  std::int64_t steps_ = 0;
};

}  // namespace shoal
