// The water just outside an edge, from the Riemann invariants u ± 2c along its outward normal.
// The invariant that leaves comes from inside, and the boundary's data decide the rest.
#pragma once

namespace shoal {

/// Depth, and velocity along the outward normal and along the edge.
struct Column {
  double h = 0;
  double u = 0;
  double v = 0;
};

/// The state on the edge when `inside` meets `outside`, taking both waves for rarefactions.
Column meeting(double g, const Column& inside, const Column& outside);

/// A wave of depth h that runs inwards over still water, no faster than critical.
Column incoming_wave(double g, double h, double still_depth);

/// The state on the edge when the depth beyond it is held. Inflow is at most critical, and outflow falls
/// freely if the held depth is too low to be felt.
Column at_depth(double g, const Column& inside, double h);

/// The state on the edge that carries q m²/s inwards, or as much outwards as can flow. The inflow is at most
/// critical, unless `jet` is a supercritical depth and the water inside is too low to drown it.
Column at_discharge(double g, const Column& inside, double q, double jet);

/// The state on the edge when it lets water out at Manning's speed, k h^(2/3), or at most as it falls freely.
Column at_normal_depth(double g, const Column& inside, double k);

}  // namespace shoal
