#include "io/tables/csv.hpp"

#include <fstream>

namespace shoal {
namespace {

/// An apostrophe is guarded too, so that a guard can always be told from the name.
bool needs_guard(std::string_view name) {
  return name.starts_with('\t') || name.starts_with('\r') || name.starts_with('\'') ||
         name.find_first_of("=+-@") == std::min(name.find_first_not_of(" \n"), name.size());
}

}  // namespace

std::string csv_text(std::string_view name) {
  std::string text = needs_guard(name) ? "'" : "";
  for (const char c : name) text.append(c == '"' ? 2 : 1, c);
  // Some spreadsheets part cells at semicolons or tabs.
  return name.find_first_of(",;\"\n\r\t") == std::string_view::npos ? text : '"' + text + '"';
}

void for_csv_rows(const std::filesystem::path& path,
                  const std::function<void(const std::vector<std::string>&)>& visit) {
  std::ifstream file(path, std::ios::binary);
  std::string header;
  std::getline(file, header);
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (int c = file.get(); c != EOF; c = file.get()) {
    if (c == '"' && !(quoted && file.peek() == '"')) {
      quoted = !quoted;
    } else if (quoted || (c != ',' && c != '\n' && c != '\r')) {
      cells.back() += static_cast<char>(c == '"' ? file.get() : c);
    } else if (c != '\r') {
      if (cells.back().starts_with('\'')) cells.back().erase(0, 1);
      if (c == '\n') visit(cells);
      if (c == '\n') cells.clear();
      cells.emplace_back();
    }
  }
}

}  // namespace shoal
