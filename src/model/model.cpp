#include "model/model.hpp"

namespace shoal {
namespace {

Totals totals_of(const std::deque<Domain>& domains) {
  Totals all;
  for (const Domain& domain : domains) all.add(domain.engine().totals());
  return all;
}

}  // namespace

Model::Model(const Setup& setup, const Arrangement& arrangement) { add(setup, arrangement); }

Domain& Model::add(const Setup& setup, const Arrangement& arrangement) {
  return domains_.emplace_back(setup, arrangement);
}

double Model::step(double until) {
  const double dt = outer().step(until);
  for (Domain& domain : domains_) {
    while (domain.time() < time()) domain.step(time());
  }
  return dt;
}

void Model::rebalance() {
  for (Domain& domain : domains_) domain.engine().rebalance();
}

Volume Model::volume() const {
  const Totals totals = totals_of(domains_);
  Volume volume = {.inflow = totals.inflow.value(),
                   .outflow = totals.outflow.value(),
                   .rain = totals.rain.value(),
                   .infiltration = totals.infiltration.value()};
  for (const Domain& domain : domains_) {
    volume.initial += domain.initial_volume();
    volume.current += domain.engine().volume();
  }
  return volume;
}

Statistics Model::statistics() const {
  const Totals totals = totals_of(domains_);
  std::size_t memory = 0;
  for (const Domain& domain : domains_) memory += domain.engine().tiling().bytes();
  return {.steps = steps(),
          .min_depth = totals.min_depth,
          .max_speed = totals.max_speed,
          .fveg_share = totals.wet_cells > 0 ? totals.fveg_cells / totals.wet_cells : 0,
          .threads = outer().engine().threads(),
          .simd = outer().engine().instruction_set(),
          .memory = memory};
}

}  // namespace shoal
