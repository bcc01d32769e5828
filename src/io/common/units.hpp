// Units as case files, headers and NetCDF attributes write them. Each function gives the size in SI.
#pragma once

#include <optional>
#include <string_view>

namespace shoal {

std::optional<double> length_unit(std::string_view name);
std::optional<double> time_unit(std::string_view name);
/// A length over a time, such as "mm/h" or "m s-1". A kilogram of water on a square metre is a millimetre.
std::optional<double> rate_unit(std::string_view name);
std::optional<double> pressure_unit(std::string_view name);
std::optional<double> discharge_unit(std::string_view name);

/// What stands in brackets at the end of a column's name, or else after its last _ or space.
std::string_view unit_in(std::string_view heading);

}  // namespace shoal
