// The paper's evolution operators, integrated numerically as they are printed (but for the misprints that
// docs/method.md lists). It shares no code with the closed forms.
#pragma once

#include <array>

namespace shoal::test {

/// f + fx x + fy y + fxy x y about the point, in metres, and a correction.
struct Polynomial {
  double f, fx, fy, fxy, delta;
};

/// South-west, south-east, north-west, north-east.
using FieldData = std::array<Polynomial, 4>;

struct PointData {
  double g, tau;
  double u_bar, v_bar, c_bar;
  std::array<FieldData, 4> fields;  ///< H, u, v, b
};

/// H, u, v and b at the point.
std::array<double, 4> integrate_operator(const PointData& point);

}  // namespace shoal::test
