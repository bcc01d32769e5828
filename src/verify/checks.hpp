// What is known of each built-in case.
#pragma once

#include "verify/verifier.hpp"

namespace shoal {

void verify_circular_dam_break(Verifier& verifier);
void verify_conical_island(Verifier& verifier);
void verify_island_at_rest(Verifier& verifier);
void verify_sloping_shore(Verifier& verifier);
void verify_sonic_rarefaction(Verifier& verifier);
void verify_thacker_curved(Verifier& verifier);
void verify_thacker_planar(Verifier& verifier);
void verify_vacuum_step(Verifier& verifier);

}  // namespace shoal
