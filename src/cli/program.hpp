#pragma once

namespace shoal {

/// The whole `shoal` command. Returns its exit code.
int run_program(int count, const char* const* arguments);

}  // namespace shoal
