#include "case/entry.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <limits>
#include <sstream>

#include "case/document.hpp"
#include "case/suggest.hpp"

namespace shoal {
namespace {

using Place = Entry::Place;

toml::node* find(const Place& place) {
  if (!place.parent) return &place.document->table;
  toml::node* parent = find(*place.parent);
  if (parent == nullptr) return nullptr;
  if (toml::table* table = parent->as_table()) return table->get(place.key);
  return parent->is_array() && place.key.empty() ? parent->as_array()->get(place.index) : nullptr;
}

void make_table(const Place& place) {
  if (find(place) != nullptr) return;
  make_table(*place.parent);
  find(*place.parent)->as_table()->emplace<toml::table>(place.key);
}

template <class T>
void assign(const Place& place, T value) {
  make_table(*place.parent);
  find(*place.parent)->as_table()->insert_or_assign(place.key, std::move(value));
}

template <class T>
Entry with_default(const Entry& entry, const Place& place, T value) {
  if (!entry.present()) assign(place, value);
  return entry;
}

std::string expand_environment(const Entry& entry, std::string text) {
  for (std::size_t start = text.find("${"); start != std::string::npos; start = text.find("${", start)) {
    const std::size_t end = text.find('}', start);
    if (end == std::string::npos) break;
    const std::string name = text.substr(start + 2, end - start - 2);
    const char* value = std::getenv(name.c_str());
    if (value == nullptr)
      entry.fail(fmt::format("\"{}\" needs the environment variable {}; set it", text, name));
    text.replace(start, end - start + 1, value);
    start += std::string_view(value).size();
  }
  return text;
}

}  // namespace

bool Entry::present() const { return find(*place_) != nullptr; }
bool Entry::is_number() const { return present() && find(*place_)->is_number(); }
bool Entry::is_text() const { return present() && find(*place_)->is_string(); }
bool Entry::is_list() const { return present() && find(*place_)->is_array(); }
bool Entry::is_table() const { return present() && find(*place_)->is_table(); }

Entry Entry::operator[](std::string_view key) const {
  if (present() && !is_table()) expect("a table");
  const std::string name = place_->name.empty() ? std::string(key) : fmt::format("{}.{}", place_->name, key);
  return Entry(std::make_shared<Place>(Place{place_->document, place_, std::string(key), 0, name}));
}

void Entry::allow(std::initializer_list<std::string_view> keys) const {
  if (!present()) return;
  if (!is_table()) expect(fmt::format("a table with the keys {}", fmt::join(keys, ", ")));
  for (const auto& [key, value] : *find(*place_)->as_table()) {
    if (std::find(keys.begin(), keys.end(), key.str()) != keys.end()) continue;
    (*this)[key.str()].fail(fmt::format("unknown key; {}", suggest(key.str(), keys)));
  }
}

std::vector<Entry> Entry::items() const {
  if (!present()) return {};
  if (!is_list())
    expect(is_table() ? fmt::format("a list, with each item headed [[{}]]", place_->name) : "a list");
  std::vector<Entry> result;
  for (std::size_t k = 0; k < find(*place_)->as_array()->size(); ++k) {
    result.emplace_back(std::make_shared<Place>(
        Place{place_->document, place_, "", k, fmt::format("{}[{}]", place_->name, k)}));
  }
  return result;
}

Entry Entry::or_default(double value) const { return with_default(*this, *place_, value); }
Entry Entry::or_default(int value) const { return with_default(*this, *place_, value); }
Entry Entry::or_default(bool value) const { return with_default(*this, *place_, value); }
Entry Entry::or_default(const char* value) const { return with_default(*this, *place_, value); }

void Entry::record(const std::vector<double>& values) const {
  toml::array list;
  for (const double value : values) list.push_back(value);
  assign(*place_, std::move(list));
}

double Entry::number_or_nan() const {
  if (!is_number()) expect("a number");
  const toml::node& node = *find(*place_);
  const double value =
      node.is_integer() ? static_cast<double>(node.as_integer()->get()) : node.as_floating_point()->get();
  if (std::isinf(value)) expect("a finite number");
  return value;
}

double Entry::number() const {
  const double value = number_or_nan();
  if (std::isnan(value)) expect("a finite number");
  return value;
}

double Entry::positive() const {
  if (!is_number() || number() <= 0) expect("a positive number");
  return number();
}

int Entry::integer() const {
  if (!is_number() || number() != std::round(number())) expect("a whole number");
  if (std::abs(number()) > std::numeric_limits<int>::max()) expect("a smaller number");
  return static_cast<int>(number());
}

bool Entry::flag() const {
  if (!present() || !find(*place_)->is_boolean()) expect("true or false");
  return find(*place_)->as_boolean()->get();
}

std::string Entry::text() const {
  if (!is_text()) expect("text in quotes");
  return find(*place_)->as_string()->get();
}

std::pair<double, double> Entry::pair() const {
  if (!is_list() || items().size() != 2) expect("two numbers in brackets");
  return {items()[0].number(), items()[1].number()};
}

std::filesystem::path Entry::file() const {
  Document& document = *place_->document;
  std::filesystem::path path =
      std::filesystem::absolute(document.path.parent_path() / expand_environment(*this, text()));
  // Asking the file system first also keeps GDAL from taking the name for a network address.
  std::error_code error;
  if (text().empty() || !std::filesystem::exists(path, error)) {
    const bool formula = text().find_first_of("(*+^") != std::string::npos;
    fail(fmt::format(
        "there is no file {}; {}", path.lexically_normal().string(),
        formula ? "a formula is written { formula = \"...\" }" : "paths are relative to the case file"));
  }
  find(*place_)->as_string()->get() = path.string();
  document.inputs.push_back(path);
  return path;
}

std::size_t Entry::index_among(const std::vector<std::string_view>& names) const {
  if (!is_text()) expect(fmt::format("one of \"{}\"", fmt::join(names, "\", \"")));
  const auto found = std::find(names.begin(), names.end(), text());
  if (found == names.end()) fail(fmt::format("\"{}\" is not known; {}", text(), suggest(text(), names)));
  return found - names.begin();
}

std::string Entry::placed(const std::string& message) const {
  // An absent key is reported at the table that lacks it.
  std::string where = place_->document->path.string();
  for (const Place* place = place_.get(); place->parent; place = place->parent.get()) {
    const toml::node* node = find(*place);
    if (node == nullptr || !node->source().path) continue;
    where = *node->source().path == where ? fmt::format("{}:{}", where, node->source().begin.line)
                                          : *node->source().path;
    break;
  }
  return place_->name.empty() ? fmt::format("{}: {}", where, message)
                              : fmt::format("{}: {}: {}", where, place_->name, message);
}

void Entry::fail(const std::string& message) const { throw PlacedError(placed(message)); }

void Entry::expect(std::string_view wanted) const {
  if (!present()) fail(fmt::format("missing; give {}", wanted));
  std::ostringstream found;
  if (is_table() || is_list()) {
    found << (is_table() ? "a table" : fmt::format("a list of {}", find(*place_)->as_array()->size()));
  } else if (is_number()) {
    found << find(*place_)->value_or(0.0);
  } else {
    found << toml::node_view<toml::node>(find(*place_));
  }
  fail(fmt::format("found {}; give {}", found.str(), wanted));
}

void Entry::warn(const std::string& message) const { place_->document->warnings.push_back(placed(message)); }

}  // namespace shoal
