#include "support/properties.hpp"

#include <gtest/gtest.h>
#include <rapidcheck.h>

#include "model/model.hpp"
#include "model/observe.hpp"

namespace shoal::test {

void check(const std::function<void(Random&)>& property) {
  EXPECT_TRUE(rc::check([&] {
    Random random(*rc::gen::resize(100, rc::gen::arbitrary<unsigned>()));
    property(random);
  }));
}

void take_steps(Simulation& simulation, int steps) {
  for (int step = 0; step < steps; ++step) simulation.step();
}

Values everything(const Setup& setup, TileShape shape, bool shortcuts, int steps) {
  Model model(setup, {.shape = shape, .keep_solid = !shortcuts});
  model.outer().engine().use_shortcuts(shortcuts);
  for (int step = 0; step < steps; ++step) model.step(HUGE_VAL);
  Values all = {model.time()};
  for (int k = 0; k <= static_cast<int>(Quantity::infiltrated); ++k) {
    const Values values =
        observe(model.outer(), static_cast<Quantity>(k), {0, 0, setup.grid.columns, setup.grid.rows});
    all.insert(all.end(), values.begin(), values.end());
  }
  for (const Flow& flow : model.outer().flows()) all.insert(all.end(), {flow.discharge, flow.volume});
  return all;
}

}  // namespace shoal::test
