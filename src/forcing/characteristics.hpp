// The water just outside an edge, from the Riemann invariants u ± 2c along its outward normal.
// The invariant that leaves comes from inside, and the one that enters from the boundary's data.
#pragma once

#include <algorithm>
#include <cmath>

namespace shoal {

/// Depth, and velocity along the outward normal.
struct Column {
  double h = 0;
  double u = 0;
};

/// The state on the edge when `inside` meets `outside`, taking both waves for rarefactions.
inline Column meeting(double g, Column inside, Column outside) {
  const double c_inside = std::sqrt(g * inside.h);
  const double leaving = inside.u + 2 * c_inside;
  const double entering = outside.u - 2 * std::sqrt(g * outside.h);
  const double c = (leaving - entering) / 4;
  const double u = (leaving + entering) / 2;
  if (inside.h > 0 && inside.u >= c_inside && u >= c) return inside;
  if (c > 0 && std::abs(u) <= c) return {c * c / g, u};
  // One of the waves straddles the edge, where the flow is then critical.
  const double critical = u > 0 ? leaving / 3 : entering / 3;
  return {critical * critical / g, critical};
}

/// A wave of depth h that runs inwards over still water, no faster than critical.
inline Column incoming_wave(double g, double h, double still_depth) {
  const double c = std::sqrt(g * h);
  return {h, -std::clamp(2 * (c - std::sqrt(g * still_depth)), -c, c)};
}

}  // namespace shoal
