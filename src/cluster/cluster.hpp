#pragma once

#include <memory>

#include "layout/team.hpp"

namespace shoal {

/// The ranks that a launcher such as mpirun started, or null if none started this process. Throws InputError
/// if there are several and this build has no MPI.
std::unique_ptr<Team> join_cluster();

/// Ends all ranks at once, for an error that the others do not know of.
void abort_cluster(int code);

}  // namespace shoal
