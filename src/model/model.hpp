// One or more grids, each stepping at its own pace, and the one balance of them all. Simulation is its public
// face. In a team, every rank must make the same calls.
#pragma once

#include <deque>

#include "model/domain.hpp"

namespace shoal {

class Model {
 public:
  explicit Model(const Setup& setup, const Arrangement& arrangement = {});

  /// Adds a grid, which exchanges no water with the others, and catches up with them at the next step.
  Domain& add(const Setup& setup, const Arrangement& arrangement = {});
  [[nodiscard]] const std::deque<Domain>& domains() const { return domains_; }
  /// The first grid, whose steps are the model's.
  [[nodiscard]] const Domain& outer() const { return domains_.front(); }
  [[nodiscard]] Domain& outer() { return domains_.front(); }

  [[nodiscard]] double next_step(double until) const { return outer().next_step(until); }
  /// One step of the outer grid, and as many of each other as bring it to the same time.
  double step(double until);
  /// Evens out the work of the ranks.
  void rebalance();

  [[nodiscard]] double time() const { return outer().time(); }
  [[nodiscard]] std::int64_t steps() const { return outer().steps(); }
  [[nodiscard]] Team& team() const { return outer().team(); }
  [[nodiscard]] Volume volume() const;
  [[nodiscard]] Statistics statistics() const;

 private:
  std::deque<Domain> domains_;  ///< a domain's parts refer to each other, so it must not move
};

}  // namespace shoal
