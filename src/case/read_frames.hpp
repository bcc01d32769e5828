// A value that changes in time and perhaps in place: a series, a raster with a band for each time, or a
// formula.
#pragma once

#include "case/read_series.hpp"

namespace shoal {

FieldSeries read_field_series(const Entry& entry, Context& context, const Measure& measure, Timing timing);

}  // namespace shoal
