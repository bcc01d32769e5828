// Times and values from the columns of a table.
#pragma once

#include <optional>
#include <vector>

#include "io/common/date.hpp"
#include "io/tables/table.hpp"
#include "shoal/series.hpp"

namespace shoal {

/// From the name of a unit to its size, as in units.hpp.
using UnitReader = std::optional<double> (*)(std::string_view);

struct SeriesColumns {
  ColumnChoice values;  ///< may be left out if the table has no other
  ColumnChoice times;   ///< by default the column headed "time" or "date", or else the first
  std::optional<double> seconds_per_unit;  ///< by default as the heading says, or else 1
  std::optional<Date> start;               ///< the date of time 0
  bool gaps = false;                       ///< rows without a value are left out
};

struct Record {
  /// The times increase. One that the file repeats with another value becomes a jump.
  std::vector<Series::Point> points;
  std::string heading;  ///< of the values
};

/// Throws InputError.
Record read_record(const Table& table, const SeriesColumns& columns, const Warn& warn);

}  // namespace shoal
