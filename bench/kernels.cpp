// Google Benchmark kernels: a step in one tile, for each instruction set, scheme and precision, beside the
// machine's peak rate of multiply-adds.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bench/kernels.cpp"
#include <benchmark/benchmark.h>
#include <hwy/foreach_target.h>

#include <array>

#include "numerics/real.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {

void multiply_adds(benchmark::State& state) {
  // Enough independent sums to fill two pipelines of any present length.
  constexpr int chains = 12;
  constexpr int length = 1000;
  double seed = 0.5;
  for ([[maybe_unused]] auto iteration : state) {
    benchmark::DoNotOptimize(seed);
    const Real factor = seed;
    std::array<Real, chains> sums;
#pragma GCC unroll 12
    for (int k = 0; k < chains; ++k) sums[k] = seed + k;
    for (int n = 0; n < length; ++n) {
#pragma GCC unroll 12
      for (Real& sum : sums) sum = sum * factor + factor;
    }
    Real all = 0;
#pragma GCC unroll 12
    for (const Real& sum : sums) all += sum;
    benchmark::DoNotOptimize(total(all));
  }
  state.SetItemsProcessed(state.iterations() * chains * length * lanes);
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include <fmt/core.h>

#include <cmath>

#include "shoal/shoal.hpp"

namespace SHOAL_PRECISION {
namespace {

HWY_EXPORT(multiply_adds);

void peak(benchmark::State& state, std::int64_t target) {
  hwy::SetSupportedTargetsForTest(target);
  HWY_DYNAMIC_DISPATCH(multiply_adds)(state);
}

/// Smooth waves over a wavy bed, so that no shortcut applies.
void steps(benchmark::State& state, std::int64_t target, const Numerics& numerics) {
  hwy::SetSupportedTargetsForTest(target);
  Setup setup;
  setup.grid = {122, 122};
  std::vector<double> bed;
  std::vector<double> level;
  for (int row = 0; row < setup.grid.rows; ++row) {
    for (int column = 0; column < setup.grid.columns; ++column) {
      bed.push_back(0.1 * std::sin(0.05 * row + 0.07 * column) - 1);
      level.push_back(0.01 * std::cos(0.05 * row) * std::cos(0.05 * column));
    }
  }
  setup.terrain.bed = bed;
  setup.initial.level = level;
  setup.numerics = numerics;
  setup.threads = 1;
  Simulation simulation(setup);
  for ([[maybe_unused]] auto iteration : state) simulation.step();
  state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(setup.grid.cells()));
}

void register_all() {
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    const std::string simd = hwy::TargetName(target);
    benchmark::RegisterBenchmark((simd + "/multiply-add").c_str(), peak, target);
    for (const auto& [name, scheme] :
         {std::pair{"hybrid", Scheme::hybrid}, {"muscl", Scheme::muscl}, {"fveg", Scheme::fveg}}) {
      for (const auto& [width, precision] :
           {std::pair{"double", Precision::full}, {"single", Precision::single}}) {
        benchmark::RegisterBenchmark(fmt::format("{}/{}/{}", simd, name, width).c_str(), steps, target,
                                     Numerics{.scheme = scheme, .precision = precision});
      }
    }
  }
}

}  // namespace
}  // namespace SHOAL_PRECISION

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  SHOAL_PRECISION::register_all();
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
}
#endif
