#pragma once

#include <string>

#include "case/folder.hpp"

namespace shoal {

/// Writes report.html from the other results and the text of the summary. Throws InputError if they cannot be
/// read, and OutputError.
void write_report(const Folder& folder, const std::string& summary);

}  // namespace shoal
