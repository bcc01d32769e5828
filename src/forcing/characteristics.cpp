#include "forcing/characteristics.hpp"

#include <algorithm>
#include <cmath>

namespace shoal {
namespace {

double leaving(double g, const Column& inside) { return inside.u + 2 * std::sqrt(g * inside.h); }
bool rushes_out(double g, const Column& water) { return water.h > 0 && water.u >= std::sqrt(g * water.h); }

/// Gives the edge its flow along itself: that from inside, or `entering` where water comes in.
/// The change is gradual, to spare the weak backwash of a wave that leaves.
Column with_drift(double g, double h, double u, const Column& inside, double entering) {
  constexpr double clear_inflow = 0.1;  // Froude number
  const double kept = h > 0 ? std::clamp(1 + u / (clear_inflow * std::sqrt(g * h)), 0.0, 1.0) : 0;
  return {h, u, std::lerp(entering, inside.v, kept)};
}

Column free_fall(double g, const Column& inside) {
  if (rushes_out(g, inside)) return inside;
  const double c = std::max(leaving(g, inside) / 3, 0.0);
  return {c * c / g, c, inside.v};
}

}  // namespace

Column meeting(double g, const Column& inside, const Column& outside) {
  const double c_outside = std::sqrt(g * outside.h);
  const double entering = outside.u - 2 * c_outside;
  const double c = (leaving(g, inside) - entering) / 4;
  const double u = (leaving(g, inside) + entering) / 2;
  if (c > 0 && std::abs(u) <= c) return with_drift(g, c * c / g, u, inside, outside.v);
  if (u > 0 || entering >= 0) return free_fall(g, inside);
  if (outside.u <= -c_outside) return outside;
  return {entering * entering / (9 * g), entering / 3, outside.v};
}

Column incoming_wave(double g, double h, double still_depth) {
  const double c = std::sqrt(g * h);
  return {h, -std::clamp(2 * (c - std::sqrt(g * still_depth)), -c, c), 0};
}

Column at_depth(double g, const Column& inside, double h) {
  const double c = std::sqrt(g * h);
  if (h <= inside.h) {
    const double u = leaving(g, inside) - 2 * c;
    return u >= c ? free_fall(g, inside) : with_drift(g, h, std::max(u, -c), inside, 0);
  }
  if (inside.h == 0) return {h, -c, 0};
  // A bore, unless the outflow sweeps it away.
  const double u = inside.u - (h - inside.h) * std::sqrt(g / 2 * (1 / h + 1 / inside.h));
  return h * u >= inside.h * inside.u ? inside : with_drift(g, h, std::max(u, -c), inside, 0);
}

Column at_discharge(double g, const Column& inside, double q, double jet) {
  if (q == 0) return {inside.h, -inside.u, inside.v};
  const double invariant = leaving(g, inside);
  const double critical = std::cbrt(g * std::abs(q));
  if (q < 0 && (invariant <= 3 * critical || rushes_out(g, inside))) return free_fall(g, inside);

  // Newton's method on 2c − g q / c² = invariant. From these starts it closes in from one side.
  double c = q > 0 ? critical : invariant / 2;
  constexpr int most_steps = 50;
  for (int step = 0; step < most_steps && invariant > critical; ++step) {
    const double change = (2 * c - g * q / (c * c) - invariant) / (2 + 2 * g * q / (c * c * c));
    c -= change;
    if (std::abs(change) <= 1e-15 * c) break;
  }
  double h = c * c / g;
  if (q > 0 && jet > 0 && g * jet < critical * critical) {
    const double after_jump = jet / 2 * (std::sqrt(1 + 8 * q * q / (g * jet * jet * jet)) - 1);
    if (h < after_jump) h = jet;
  }
  return with_drift(g, h, -q / h, inside, 0);
}

Column at_normal_depth(double g, const Column& inside, double k) {
  if (rushes_out(g, inside)) return at_depth(g, inside, std::pow(inside.h * inside.u / k, 0.6));
  const double invariant = leaving(g, inside);
  if (invariant <= 0) return {inside.h, -inside.u, inside.v};
  // Newton's method on u + 2c = invariant, which is convex in c, from above.
  const auto speed = [&](double c) { return k * std::cbrt(c * c * c * c / (g * g)); };
  double c = invariant / 2;
  constexpr int most_steps = 50;
  for (int step = 0; step < most_steps; ++step) {
    const double change = (speed(c) + 2 * c - invariant) / (4 * speed(c) / (3 * c) + 2);
    c -= change;
    if (change <= 1e-15 * c) break;
  }
  return speed(c) >= c ? free_fall(g, inside) : Column{c * c / g, speed(c), inside.v};
}

}  // namespace shoal
