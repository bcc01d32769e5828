// The closed forms against numerical integration, on every instruction set that this machine runs.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "numerics/operator_test.cpp"
#include <gtest/gtest.h>
#include <hwy/foreach_target.h>

#include <cmath>

#include "numerics/evolution_broken.hpp"
#include "numerics/quadrature.hpp"
#include "numerics/safeguards.hpp"
#include "support/setups.hpp"

HWY_BEFORE_NAMESPACE();
namespace SHOAL_KERNELS {
namespace {

using test::Random;

constexpr int trials = 400;

double lane(Real x, int k) {
  std::array<double, lanes> values{};
  store(values.data(), x);
  return values[k];
}

/// Every lane differs, so that no shortcut for a whole vector hides a fault.
Real uniform(Random& random, double low, double high) {
  std::array<double, lanes> values{};
  for (double& value : values) value = random.uniform(low, high);
  return load(values.data());
}

/// Along one axis: still, slow, subcritical, all but critical, critical or supercritical, either way.
Real froude(Random& random) {
  std::array<double, lanes> values{};
  for (double& value : values) {
    const std::array choices = {0.0,
                                random.uniform(0, 0.25),
                                random.uniform(0, 0.7),
                                random.uniform(0, 1),
                                random.uniform(0.999, 1.001),
                                1.0,
                                random.uniform(1, 10)};
    value = choices[random.integer(0, 6)] * (random.chance(0.5) ? 1 : -1);
  }
  return load(values.data());
}

/// A random cone over rectangular cells, at a CFL number up to 1.
struct Trial {
  explicit Trial(Random& random)
      : dx(random.uniform(0.5, 2)), dy(random.uniform(0.5, 2)), c(uniform(random, 0.5, 20)) {
    const Real alpha = froude(random);
    const Real beta = froude(random);
    tau = uniform(random, 0.05, 0.5) * std::min(dx, dy) / (c * (1 + max(abs(alpha), abs(beta))));
    cone = {c / test::g, test::g / c, tau * c / dx, tau * c / dy, chord(alpha), chord(beta)};
  }

  /// The integrals see each field's value at the point. The closed forms leave it out, and it is added here.
  void expect_integrals(const Increment& change, const Fields<Quadrants>& data) const {
    constexpr std::array<double, 4> values = {0.7, -0.3, 0.9, -0.5};
    const Prediction closed = raised({values[0], values[1], values[2], values[3]}, change);
    for (int k = 0; k < lanes; ++k) {
      test::PointData point = {
          test::g, lane(tau, k), lane(c * cone.x.alpha, k), lane(c * cone.y.alpha, k), lane(c, k), {}};
      int field = 0;
      for (const Quadrants* f : {&data.H, &data.u, &data.v, &data.b}) {
        int quadrant = 0;
        for (const Piece* p : {&f->sw, &f->se, &f->nw, &f->ne}) {
          point.fields[field][quadrant++] = {values[field], lane(p->x, k) / dx, lane(p->y, k) / dy,
                                             lane(p->xy, k) / (dx * dy), lane(p->delta, k)};
        }
        ++field;
      }
      const test::Values got = {lane(closed.H, k), lane(closed.u, k), lane(closed.v, k), lane(closed.b, k)};
      const auto wanted = test::integrate_operator(point);
      ASSERT_LE(test::largest_difference(got, {wanted.begin(), wanted.end()}), 1e-12)
          << "Froude " << lane(cone.x.alpha, k) << ", " << lane(cone.y.alpha, k);
    }
  }

  double dx, dy;
  Real c, tau{};
  Cone cone{};
};

/// Random values at 3 x 3 vertices and in 2 x 2 cells. `vertex` and `edge` go through the solver's recovery;
/// `at_vertex` and `at_edge` are the same data as plain differences.
struct Block {
  explicit Block(Random& random) {
    for (auto& row : V) {
      for (Real& value : row) value = uniform(random, -1, 1);
    }
    for (auto& row : W) {
      for (Real& value : row) value = uniform(random, -1, 1);
    }
  }

  [[nodiscard]] Bilinear cell(int i, int j) const {
    return recover(W[j][i], V[j][i], V[j][i + 1], V[j + 1][i], V[j + 1][i + 1]);
  }
  [[nodiscard]] VertexStencil vertex() const { return {cell(0, 0), cell(1, 0), cell(0, 1), cell(1, 1)}; }
  [[nodiscard]] EdgeStencil edge() const { return {cell(0, 0), cell(1, 0)}; }

  /// Cell (i, j) about the point on the middle column of vertices at height y.
  [[nodiscard]] Piece about(int i, int j, double y) const {
    const double up = y - j;
    const auto column = [&](int k) HWY_ATTR -> Real { return (1 - up) * V[j][k] + up * V[j + 1][k]; };
    return {column(i + 1) - column(i), V[j + 1][1] - V[j][1],
            V[j + 1][i + 1] - V[j + 1][i] - V[j][i + 1] + V[j][i],
            W[j][i] - (V[j][i] + V[j][i + 1] + V[j + 1][i] + V[j + 1][i + 1]) / 4};
  }
  [[nodiscard]] Quadrants at_vertex() const {
    return {about(0, 0, 1), about(1, 0, 1), about(0, 1, 1), about(1, 1, 1)};
  }
  [[nodiscard]] Quadrants at_edge() const {
    return {about(0, 0, 0.5), about(1, 0, 0.5), about(0, 0, 0.5), about(1, 0, 0.5)};
  }

  std::array<std::array<Real, 3>, 3> V{};
  std::array<std::array<Real, 2>, 2> W{};
};

Quadrants broken(Random& random, bool with_slopes) {
  Quadrants f{};
  const double size = with_slopes ? 1 : 0;
  for (Piece* p : {&f.sw, &f.se, &f.nw, &f.ne}) {
    *p = {uniform(random, -size, size), uniform(random, -size, size), uniform(random, -size, size),
          uniform(random, -1, 1)};
  }
  return f;
}

VertexStencil constant_stencil(const Quadrants& f) {
  return {{0, 0, 0, f.sw.delta}, {0, 0, 0, f.se.delta}, {0, 0, 0, f.nw.delta}, {0, 0, 0, f.ne.delta}};
}

}  // namespace

void test_continuous_operators() {
  Random random(1);
  for (int n = 0; n < trials && !testing::Test::HasFailure(); ++n) {
    const Trial t(random);
    const Fields<Block> w = {Block(random), Block(random), Block(random), Block(random)};
    t.expect_integrals(evolve<VertexOperator>(t.cone, Fields<VertexStencil>{w.H.vertex(), w.u.vertex(),
                                                                            w.v.vertex(), w.b.vertex()}),
                       {w.H.at_vertex(), w.u.at_vertex(), w.v.at_vertex(), w.b.at_vertex()});
    t.expect_integrals(
        evolve<EdgeOperator>(t.cone, Fields<EdgeStencil>{w.H.edge(), w.u.edge(), w.v.edge(), w.b.edge()}),
        {w.H.at_edge(), w.u.at_edge(), w.v.at_edge(), w.b.at_edge()});
    t.expect_integrals(evolve_broken(t.cone, {quadrants(w.H.vertex()), quadrants(w.u.vertex()),
                                              quadrants(w.v.vertex()), quadrants(w.b.vertex())}),
                       {w.H.at_vertex(), w.u.at_vertex(), w.v.at_vertex(), w.b.at_vertex()});
  }
}

void test_broken_operators() {
  Random random(2);
  for (int n = 0; n < trials && !testing::Test::HasFailure(); ++n) {
    const Trial t(random);
    const Fields<Quadrants> w = {broken(random, true), broken(random, true), broken(random, true),
                                 broken(random, true)};
    t.expect_integrals(evolve_broken(t.cone, w), w);
    const Fields<Quadrants> flat = {broken(random, false), broken(random, false), broken(random, false),
                                    broken(random, false)};
    t.expect_integrals(evolve<VertexOperator>(
                           t.cone, Fields<VertexStencil>{constant_stencil(flat.H), constant_stencil(flat.u),
                                                         constant_stencil(flat.v), constant_stencil(flat.b)}),
                       flat);
  }
}

void test_elementary_functions() {
  for (int k = 0; k <= 10000; ++k) {
    const double a = k / 10000.0;
    ASSERT_NEAR(lane(chord(a).A, 0), std::acos(a), 3e-14) << a;
    const double x = std::pow(10.0, -100 + 110 * a);
    ASSERT_NEAR(lane(inverse_cube_root(x), 0) * std::cbrt(x), 1, 1e-15) << x;
  }
}

void test_enclosing_circle() {
  Random random(3);
  for (int n = 0; n < trials; ++n) {
    const Circle p = {uniform(random, -1, 1), uniform(random, -1, 1), uniform(random, 0, 2)};
    const Circle q = {uniform(random, -1, 1), uniform(random, -1, 1), uniform(random, 0, 2)};
    const Circle e = enclosing(p, q);
    const Real gap_p = e.c - p.c - sqrt(square(e.u - p.u) + square(e.v - p.v));
    const Real gap_q = e.c - q.c - sqrt(square(e.u - q.u) + square(e.v - q.v));
    ASSERT_GE(least(min(gap_p, gap_q)), -1e-14);
    // The smallest such circle touches both, or is one of them.
    ASSERT_LE(greatest(min(max(gap_p, gap_q), e.c - max(p.c, q.c))), 1e-14);
  }
}

void test_velocity_limiter() {
  EXPECT_EQ(lane(thin_water_factor(1.5, 2), 0), 1);
  for (const double speed : {2.5, 4.0, 1e6}) {
    EXPECT_NEAR(speed * lane(thin_water_factor(speed, 2), 0), 2 * (2 - 2 / speed), 1e-14);
  }
}

}  // namespace SHOAL_KERNELS
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#include "support/targets.hpp"

namespace SHOAL_PRECISION {

HWY_EXPORT(test_continuous_operators);
HWY_EXPORT(test_broken_operators);
HWY_EXPORT(test_elementary_functions);
HWY_EXPORT(test_enclosing_circle);
HWY_EXPORT(test_velocity_limiter);

using Kernel = test::OnEachTarget;
INSTANTIATE_TEST_SUITE_P(, Kernel, testing::ValuesIn(hwy::SupportedAndGeneratedTargets()), test::target_name);

TEST_P(Kernel, ClosedFormsEqualThePapersIntegrals) { HWY_DYNAMIC_DISPATCH(test_continuous_operators)(); }
TEST_P(Kernel, SoDoThoseForConstantAndBrokenData) { HWY_DYNAMIC_DISPATCH(test_broken_operators)(); }
TEST_P(Kernel, ElementaryFunctionsMatchTheLibrarys) { HWY_DYNAMIC_DISPATCH(test_elementary_functions)(); }
TEST_P(Kernel, EntropyFixTakesTheSmallestEnclosingCircle) { HWY_DYNAMIC_DISPATCH(test_enclosing_circle)(); }
TEST_P(Kernel, VelocityLimiterFollowsThePaper) { HWY_DYNAMIC_DISPATCH(test_velocity_limiter)(); }

}  // namespace SHOAL_PRECISION
#endif
