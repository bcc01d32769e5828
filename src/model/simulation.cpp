#include "shoal/simulation.hpp"

#include <fmt/core.h>

#include <cmath>

#include "model/model.hpp"
#include "model/observe.hpp"
#include "shoal/shoal.hpp"

namespace shoal {

const char* version() { return SHOAL_VERSION; }

double Volume::relative_error() const {
  const double supplied = initial + inflow;
  return supplied > 0 ? std::abs(current + outflow - supplied) / supplied : 0;
}

struct Simulation::Parts : Model {
  using Model::Model;
};

Simulation::Simulation(const Setup& setup) : parts_(std::make_unique<Parts>(setup)) {}
Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

double Simulation::step() { return parts_->step(HUGE_VAL); }
double Simulation::step(double until) { return parts_->step(until); }
double Simulation::next_step(double until) const { return parts_->next_step(until); }

void Simulation::run_until(double until) {
  if (!std::isfinite(until))
    throw InputError(fmt::format("cannot run until t = {}; give a finite time", until));
  while (time() != until) step(until);
}

double Simulation::time() const { return parts_->time(); }
const Grid& Simulation::grid() const { return parts_->engine().tiling().grid(); }

std::vector<double> Simulation::read(Quantity quantity) const {
  return read(quantity, {0, 0, grid().columns, grid().rows});
}

std::vector<double> Simulation::read(Quantity quantity, const Window& window) const {
  return observe(parts_->engine(), quantity, window);
}

double Simulation::at(Quantity quantity, int column, int row) const {
  return read(quantity, {column, row, 1, 1}).front();
}

Volume Simulation::volume() const {
  const Engine& engine = parts_->engine();
  return {.initial = parts_->initial_volume(),
          .current = engine.volume(),
          .inflow = engine.totals().inflow.value(),
          .outflow = engine.totals().outflow.value()};
}

Statistics Simulation::statistics() const {
  const Engine& engine = parts_->engine();
  const Totals& totals = engine.totals();
  return {.steps = parts_->steps(),
          .min_depth = totals.min_depth,
          .max_speed = totals.max_speed,
          .fveg_share = totals.wet_cells > 0 ? totals.fveg_cells / totals.wet_cells : 0,
          .threads = engine.threads(),
          .simd = engine.instruction_set(),
          .memory = engine.tiling().bytes()};
}

}  // namespace shoal
