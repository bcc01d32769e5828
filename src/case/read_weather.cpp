#include "case/read_weather.hpp"

#include <fmt/core.h>

#include "case/read_field.hpp"
#include "case/read_frames.hpp"
#include "io/common/units.hpp"

namespace shoal {
namespace {

constexpr std::string_view rate_units = R"(a length over a time, such as "mm/h", "mm/day" or "m/s")";

Measure stated_in(const Entry& unit, UnitReader reader, std::string_view wanted) {
  const std::optional<double> size = unit.is_text() ? reader(unit.text()) : std::nullopt;
  if (!size) unit.expect(wanted);
  return {reader, size};
}

Rain read_rain(const Entry& entry, Context& context) {
  entry.allow({"rate", "unit", "timing"});
  const Measure measure = stated_in(entry["unit"], rate_unit, rate_units);
  const auto timing = entry["timing"].or_default("instant").choice<Timing>(
      {{"instant", Timing::instant}, {"from", Timing::from}, {"until", Timing::until}});
  const Entry rate = entry["rate"];
  Rain rain = {read_field_series(rate, context, measure, timing)};
  if (!rain.rate.is_uniform()) return rain;
  if (rate.is_number() && rate.number() < 0)
    rate.expect("a rate of 0 or more; losses go under [infiltration]");
  const std::vector<Series::Point> points = read_points(rate, context, measure);
  for (const auto& [time, value] : points) {
    if (value < 0) rate.fail(fmt::format("the rate is negative at t = {:g} s; give 0 or more", time));
  }
  if (points.size() > 1 && points.back().second > 0 && points.back().first < context.end) {
    rate.warn(
        fmt::format("the series ends at t = {:g} s while it rains, and that rain goes on; end it with a 0 if "
                    "it should stop",
                    points.back().first));
  }
  return rain;
}

Infiltration read_infiltration(const Entry& entry, Context& context) {
  entry.allow({"rate", "unit", "suction", "deficit"});
  const Measure measure = stated_in(entry["unit"], rate_unit, rate_units);
  Infiltration soil = {read_field(entry["rate"], context, {.gaps_allowed = false, .unit = *measure.stated})};
  if (!entry.has("suction") && !entry.has("deficit")) return soil;
  soil.suction = read_field(entry["suction"], context, {.gaps_allowed = false});
  soil.deficit = read_field(entry["deficit"], context, {.gaps_allowed = false});
  return soil;
}

Wind read_wind(const Entry& entry, Context& context) {
  entry.allow({"velocity_x", "velocity_y", "stress_x", "stress_y", "drag"});
  const bool stress = entry.has("stress_x") || entry.has("stress_y");
  if (stress == (entry.has("velocity_x") || entry.has("velocity_y")))
    entry.fail("give either velocity_x and velocity_y, or stress_x and stress_y");
  if (stress && entry.has("drag")) entry["drag"].fail("this goes with a velocity only; remove it");
  const auto component = [&](const char* axis) {
    return read_field_series(entry[std::string(stress ? "stress_" : "velocity_") + axis].or_default(0.0),
                             context, {stress ? pressure_unit : rate_unit}, Timing::instant);
  };
  return {component("x"), component("y"), stress,
          entry.has("drag") ? std::optional(entry["drag"].positive()) : std::nullopt};
}

}  // namespace

void read_weather(const Entry& root, Context& context, Setup& setup) {
  if (root.has("rain")) setup.rain = read_rain(root["rain"], context);
  if (root.has("infiltration")) setup.infiltration = read_infiltration(root["infiltration"], context);
  if (root.has("wind")) setup.wind = read_wind(root["wind"], context);
  const Entry air = root["air"];
  air.allow({"pressure", "unit", "density"});
  if (air.has("pressure")) {
    setup.air.pressure = read_field_series(
        air["pressure"], context, stated_in(air["unit"], pressure_unit, R"("Pa" or "hPa")"), Timing::instant);
    if (setup.air.pressure->is_uniform())
      air["pressure"].warn("a pressure that is the same everywhere moves no water");
  }
  if (setup.wind || air.present())
    setup.air.density = air["density"].or_default(setup.air.density).positive();
  if (setup.wind || air.present() || root["physics"].has("density")) {
    setup.physics.density = root["physics"]["density"].or_default(setup.physics.density).positive();
  }
}

}  // namespace shoal
