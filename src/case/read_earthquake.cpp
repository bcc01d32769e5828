#include "case/read_earthquake.hpp"

#include <fmt/core.h>

#include <cmath>

#include "case/read_field.hpp"
#include "forcing/okada.hpp"
#include "io/common/units.hpp"
#include "io/tables/fault_file.hpp"
#include "layout/metric.hpp"

namespace shoal {
namespace {

std::vector<Fault> read_fault(const Entry& entry, const Context& context) {
  std::vector<std::string_view> keys = {"file", "units", "reference"};
  for (const FaultMember& member : fault_members) keys.emplace_back(member.name);
  entry.allow(keys);
  FaultRules rules;
  rules.reference = entry["reference"].choice<FaultReference>(
      {{"top", FaultReference::top}, {"centroid", FaultReference::centroid}});
  Fault fault = {.reference = rules.reference};
  for (const FaultMember& member : fault_members) {
    if (entry.has(member.name) || !entry.has("file"))
      fault.*member.value = rules.shared[member.name] = entry[member.name].number();
  }
  if (!entry.has("file")) {
    if (entry.has("units")) entry["units"].fail("this goes with `file` only; give lengths in metres");
    entry.blame([&] { validate(fault); });
    return {fault};
  }
  const Entry units = entry["units"];
  units.allow({"depth", "length", "width", "slip"});
  for (const std::string& key : units.keys()) {
    const std::optional<double> size = length_unit(units[key].text());
    if (!size) units[key].expect(R"("m", "km" or "cm")");
    if (entry.has(key))
      units[key].fail("this is for a column of the file; give the value beside it in metres");
    rules.units[key] = *size;
  }
  constexpr std::size_t least_columns = 4;
  return entry.blame(
      [&] { return read_faults(Table::read(entry["file"].file(), "", least_columns), rules, context.crs); });
}

bool lies_far_off(const Fault& fault, const Grid& grid) {
  const double reach =
      (fault.length + fault.width + fault.depth) / (grid.on_sphere() ? grid.radius * radians_per_degree : 1);
  const double x = fault.x + turns_towards(grid, fault.x);
  return std::max({grid.west - x, x - grid.east(), grid.south - fault.y, fault.y - grid.north()}) > 2 * reach;
}

}  // namespace

Earthquake read_earthquake(const Entry& entry, Context& context) {
  entry.allow({"uplift", "fault", "filter"});
  Earthquake quake;
  if (entry.has("fault")) quake.filter = entry["filter"].or_default(false).flag();
  if (entry.has("filter") && !entry.has("fault")) entry["filter"].fail("this acts on faults only; remove it");
  if (entry.has("uplift")) quake.uplift = read_field(entry["uplift"], context, {.height = true});
  for (const Entry& item : entry["fault"].items()) {
    const std::vector<Fault> faults = read_fault(item, context);
    if (std::ranges::all_of(faults, [&](const Fault& fault) { return lies_far_off(fault, context.grid); })) {
      item.warn(fmt::format(
          "at ({:.10g}, {:.10g}) this lies far from the grid, which covers {}, and will hardly move it",
          faults[0].x, faults[0].y, describe(extent_of(context.grid))));
    }
    quake.faults.insert(quake.faults.end(), faults.begin(), faults.end());
  }
  return quake;
}

}  // namespace shoal
