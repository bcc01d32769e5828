#include <cstdlib>
#include <string_view>

#include "cluster/cluster.hpp"
#include "shoal/error.hpp"

namespace shoal {

std::unique_ptr<Team> join_cluster() {
  for (const char* name : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}) {
    const char* size = std::getenv(name);
    if (size == nullptr || size == std::string_view("1")) continue;
    throw InputError(
        "this shoal was built without MPI; run it without mpirun, or build it with MPI installed");
  }
  return nullptr;
}

void abort_cluster(int /*code*/) {}

}  // namespace shoal
