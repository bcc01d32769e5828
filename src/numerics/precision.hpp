// The kernels are compiled twice: as they are, and with SHOAL_SINGLE. Each build has a namespace of its own,
// and within it one for each instruction set.
#pragma once

#ifdef SHOAL_SINGLE
#define SHOAL_PRECISION shoal::in_single
#else
#define SHOAL_PRECISION shoal::in_double
#endif
#define SHOAL_KERNELS SHOAL_PRECISION::HWY_NAMESPACE

namespace SHOAL_PRECISION {

// `tiny` keeps a denominator off zero, and its square is still a normal number.
#ifdef SHOAL_SINGLE
using Scalar = float;
constexpr double tiny = 1e-18;
#else
using Scalar = double;
constexpr double tiny = 1e-100;
#endif

}  // namespace SHOAL_PRECISION
