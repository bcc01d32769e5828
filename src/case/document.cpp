#include "case/document.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <iterator>
#include <map>
#include <sstream>

#include "io/common/text.hpp"

namespace shoal {
namespace {

constexpr std::string_view override_source = "--set";

/// Setting one of these would clash with the other, which it therefore replaces.
constexpr std::array<std::array<std::string_view, 2>, 5> alternatives = {
    {{"grid.cells", "grid.cell_size"},
     {"initial.level", "initial.depth"},
     {"initial.velocity_x", "initial.discharge_x"},
     {"initial.velocity_y", "initial.discharge_y"},
     {"output.interval", "output.times"}}};

/// The parser calls itself for each level of brackets and each dot of a key.
void limit_nesting(std::string_view text, const std::string& source) {
  constexpr int deepest = 32;
  int depth = 0;
  int dots = 0;
  for (std::size_t k = 0; k < text.size(); ++k) {
    const char c = text[k];
    if (c == '#') k = std::min(text.find('\n', k), text.size()) - 1;
    if (c == '"' || c == '\'') {
      const std::string end(text.substr(k).starts_with(std::string(3, c)) ? 3 : 1, c);
      for (k += end.size(); k < text.size() && !text.substr(k).starts_with(end);)
        k += c == '"' && text[k] == '\\' ? 2 : 1;
      // A long string may end in up to five quotes.
      while (end.size() > 1 && k + 1 < text.size() && text[k + 1] == c) ++k;
    }
    depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
    dots = c == ',' || c == '=' || c == '\n' ? 0 : dots + (c == '.' ? 1 : 0);
    if (depth + dots <= deepest) continue;
    throw InputError(fmt::format("{}:{}: this is nested more than {} deep; check its brackets and dots",
                                 source, std::ranges::count(text.substr(0, k), '\n') + 1, deepest));
  }
}

/// A table whose "value" is the text read as TOML or, failing that, the text itself: words need no quotes.
toml::table parse_value(const std::string& assignment, std::string_view text) {
  try {
    toml::table parsed = toml::parse(fmt::format("value = {}", text), override_source);
    if (parsed.size() == 1) return parsed;
  } catch (const toml::parse_error& error) {
    if (text.find_first_of("[{\"'") == 0) {
      throw InputError(
          fmt::format("--set {}: {}; write the value as in a case file", assignment, error.description()));
    }
  }
  std::ostringstream quoted;
  quoted << toml::table{{"value", text}};
  return toml::parse(quoted.str(), override_source);
}

void apply(toml::table& root, const std::string& assignment) {
  limit_nesting(assignment, std::string(override_source));
  const std::size_t equals = assignment.find('=');
  const std::string key(trimmed(std::string_view(assignment).substr(0, equals)));
  const toml::path steps(key);
  if (equals == std::string::npos || steps.empty()) {
    throw InputError(fmt::format("--set {}: give KEY=VALUE, such as time.end=60", assignment));
  }
  toml::table parsed = parse_value(assignment, trimmed(std::string_view(assignment).substr(equals + 1)));
  toml::node* node = &root;
  for (std::size_t k = 0; k < steps.size(); ++k) {
    const bool last = k + 1 == steps.size();
    toml::table* table = node->as_table();
    toml::array* list = node->as_array();
    if (steps[k].type() == toml::path_component_type::key && table != nullptr) {
      if (last) table->insert_or_assign(steps[k].key(), std::move(*parsed.get("value")));
      node = &table->emplace<toml::table>(steps[k].key()).first->second;
    } else if (steps[k].type() == toml::path_component_type::array_index && list != nullptr &&
               steps[k].index() < list->size()) {
      if (last)
        list->replace(list->cbegin() + static_cast<std::ptrdiff_t>(steps[k].index()),
                      std::move(*parsed.get("value")));
      node = list->get(steps[k].index());
    } else {
      throw InputError(fmt::format("--set {}: the case has no {}; set the whole of {} instead", assignment,
                                   steps.subpath(0, k + 1).str(),
                                   k > 0 ? steps.subpath(0, k).str() : "a key"));
    }
    if (last) break;
  }
  for (const auto& pair : alternatives) {
    if (key != pair[0] && key != pair[1]) continue;
    const toml::path other(key == pair[0] ? pair[1] : pair[0]);
    root[other[0].key()].as_table()->erase(other[1].key());
  }
}

/// toml++ writes 0.2 as 0.20000000000000001. This gives each number outside quotes its shortest exact form.
std::string with_short_numbers(std::string_view text) {
  constexpr std::ptrdiff_t long_number = 16;
  std::string result;
  bool quoted = false;
  for (const char* c = text.begin(); c != text.end();) {
    double value = 0;
    const char* end = quoted ? c : std::from_chars(c, text.end(), value).ptr;
    if (end - c >= long_number && std::find(c, end, '.') != end) {
      result += fmt::format("{}", value);
    } else {
      quoted = quoted != (*c == '"');
      end = std::max(end, c + (*c == '\\' ? 2 : 1));
      result.append(c, end);
    }
    c = end;
  }
  return result;
}

}  // namespace

Document::Document(std::filesystem::path file, const std::string& text,
                   const std::vector<std::string>& overrides)
    : path(std::move(file)) {
  limit_nesting(text, path.string());
  try {
    table = toml::parse(text, path.string());
  } catch (const toml::parse_error& error) {
    const bool escape = error.description().find("escape") != std::string_view::npos;
    throw InputError(fmt::format("{}:{}: this is not valid TOML: {}{}", path.string(),
                                 error.source().begin.line, error.description(),
                                 escape ? "; write paths with / or in 'single quotes'" : ""));
  }
  for (const std::string& assignment : overrides) apply(table, assignment);
}

Entry Document::root(std::shared_ptr<Document> document) {
  return Entry(std::make_shared<Entry::Place>(Entry::Place{std::move(document), nullptr, "", 0, ""}));
}

std::vector<std::string> changed_keys(const std::string& before, const std::string& after) {
  const auto settings = [](const std::string& text) {
    std::map<std::string, std::string> found;
    const auto note = [&](const std::string& key, const toml::node& node) {
      std::ostringstream value;
      value << toml::node_view<const toml::node>(node);
      found[key] = value.str();
    };
    for (const Document document("the checkpoint's case", text, {});
         const auto& [name, node] : document.table) {
      if (!node.is_table()) note(std::string(name), node);
      if (!node.is_table()) continue;
      for (const auto& [key, inner] : *node.as_table())
        note(fmt::format("{}.{}", name.str(), key.str()), inner);
    }
    return found;
  };
  std::map<std::string, std::string> differing;
  std::ranges::set_symmetric_difference(settings(before), settings(after),
                                        std::inserter(differing, differing.end()));
  std::vector<std::string> keys;
  keys.reserve(differing.size());
  for (const auto& setting : differing) keys.push_back(setting.first);
  return keys;
}

std::string Document::as_text() const {
  std::ostringstream text;
  text << toml::toml_formatter(table, toml::format_flags::allow_unicode_strings) << '\n';
  return with_short_numbers(text.str());
}

}  // namespace shoal
