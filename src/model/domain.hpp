// One grid with its forcings and its clock.
// In a team, every rank must make the same calls.
#pragma once

#include <cstdint>
#include <optional>

#include "engine/engine.hpp"
#include "forcing/boundary.hpp"
#include "forcing/sources.hpp"
#include "model/sections.hpp"

namespace shoal {

/// How the work is arranged. None of it changes the solution.
struct Arrangement {
  Team* team = &Team::alone();
  std::optional<TileShape> shape{};
  /// Whether even tiles that are all wall are held, to measure what skipping them saves.
  bool keep_solid = false;
  /// Told the share of this rank's subgrid tables that has been built.
  std::function<void(double)> on_progress{};
};

class Domain {
 public:
  explicit Domain(const Setup& setup, const Arrangement& arrangement = {});

  [[nodiscard]] double next_step(double until) const;
  double step(double until);
  /// These two are for a team of one.
  void write(Quantity quantity, const std::vector<double>& values, const Window& window);
  void set_rain(const Field& rate);
  /// Call after the tiles' state has been replaced by that of another time.
  void resume(double time, std::int64_t steps, double initial_volume);

  [[nodiscard]] double time() const { return time_; }
  [[nodiscard]] std::int64_t steps() const { return steps_; }
  [[nodiscard]] const Grid& grid() const { return engine_.tiling().grid(); }
  [[nodiscard]] Team& team() const { return engine_.tiling().team(); }
  [[nodiscard]] double initial_volume() const { return initial_volume_; }
  [[nodiscard]] std::vector<Flow> flows() const { return sections_.flows(); }
  [[nodiscard]] const Openings& openings() const { return openings_; }
  [[nodiscard]] const Engine& engine() const { return engine_; }
  [[nodiscard]] Engine& engine() { return engine_; }

 private:
  /// The outlines are only passed from the engine's making to the openings'.
  Domain(const Setup& setup, const Arrangement& arrangement, std::vector<CellOutline>&& outlines);
  void throw_if_failed() const;

  Engine engine_;
  Openings openings_;
  Sources sources_;
  Sections sections_;
  double initial_volume_;
  double longest_step_;
  double time_ = 0;
  std::int64_t steps_ = 0;
  mutable std::optional<double> free_step_;  ///< the next step, if nothing cuts it short
};

}  // namespace shoal
