// A table of subfaults, with a heading over each column.
#pragma once

#include <array>
#include <map>
#include <string>
#include <vector>

#include "io/common/crs.hpp"
#include "io/tables/table.hpp"
#include "shoal/forcing.hpp"

namespace shoal {

struct FaultMember {
  const char* name;
  double Fault::*value;
};

constexpr std::array<FaultMember, 9> fault_members = {{{"x", &Fault::x},
                                                       {"y", &Fault::y},
                                                       {"depth", &Fault::depth},
                                                       {"length", &Fault::length},
                                                       {"width", &Fault::width},
                                                       {"strike", &Fault::strike},
                                                       {"dip", &Fault::dip},
                                                       {"rake", &Fault::rake},
                                                       {"slip", &Fault::slip}}};

/// All by the name of a member.
struct FaultRules {
  FaultReference reference = FaultReference::top;
  std::map<std::string, double> shared;  ///< values for all rows, instead of a column
  std::map<std::string, double> units;   ///< in metres, instead of the heading's
};

/// In the grid's system. Throws InputError.
std::vector<Fault> read_faults(const Table& table, const FaultRules& rules, const Crs& crs);

}  // namespace shoal
