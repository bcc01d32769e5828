// The tables [rain], [infiltration], [wind] and [air].
#pragma once

#include "case/context.hpp"
#include "shoal/setup.hpp"

namespace shoal {

void read_weather(const Entry& root, Context& context, Setup& setup);

}  // namespace shoal
