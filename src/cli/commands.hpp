// The subcommands. Each returns the exit code, or throws.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "case/run.hpp"

namespace shoal {

int run_command(RunOptions options, bool quiet);
int check_command(const std::filesystem::path& case_file, const std::vector<std::string>& overrides);
int example_command(const std::string& name, const std::filesystem::path& folder);

}  // namespace shoal
