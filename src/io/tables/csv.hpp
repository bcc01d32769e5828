// The tables among the results.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

namespace shoal {

/// A name as a cell. One that a spreadsheet would run as a formula gets a leading apostrophe.
std::string csv_text(std::string_view name);

/// Calls `visit` with the cells of each row below the header, as `csv_text` was given them. Does nothing if
/// there is no such file.
void for_csv_rows(const std::filesystem::path& path,
                  const std::function<void(const std::vector<std::string>&)>& visit);

}  // namespace shoal
