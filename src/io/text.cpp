#include "io/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <fstream>
#include <iterator>
#include <system_error>

#include "shoal/error.hpp"

namespace shoal {
namespace {

using namespace std::string_view_literals;

constexpr std::uintmax_t largest_text = std::uintmax_t{1} << 30;

struct Encoding {
  const char* name;
  std::string_view mark;
};

Encoding encoding_of(std::string_view bytes) {
  constexpr std::array<Encoding, 5> marked = {{{"UTF-8", "\xEF\xBB\xBF"sv},
                                               {"UTF-32LE", "\xFF\xFE\0\0"sv},
                                               {"UTF-32BE", "\0\0\xFE\xFF"sv},
                                               {"UTF-16LE", "\xFF\xFE"sv},
                                               {"UTF-16BE", "\xFE\xFF"sv}}};
  for (const Encoding& encoding : marked) {
    if (bytes.starts_with(encoding.mark)) return encoding;
  }
  // Unmarked UTF-16 shows itself by the zero half of its first character.
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0))
    return {bytes[0] == 0 ? "UTF-16BE" : "UTF-16LE", ""};
  return {"UTF-8", ""};
}

/// Converts as much as is valid, and says whether that was all.
bool convert(std::string bytes, const char* encoding, std::string& text) {
  text.assign(2 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  text.resize(text.size() - out_left);
  return in_left == 0;
}

std::string with_plain_line_ends(std::string_view text) {
  std::string result;
  result.reserve(text.size());
  for (std::size_t k = 0; k < text.size(); ++k) {
    if (text[k] != '\r') {
      result += text[k];
    } else if (!text.substr(k + 1).starts_with('\n') && !text.substr(k + 1).starts_with("\r\n")) {
      result += '\n';
    }
  }
  // DOS ended files with Ctrl-Z.
  if (result.ends_with('\x1A')) result.pop_back();
  return result;
}

std::string last_system_error() { return std::generic_category().message(errno); }

}  // namespace

std::string read_text(const std::filesystem::path& path, OtherBytes other_bytes) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error)
    throw InputError(fmt::format("cannot read {}: {}; check the path", path.string(), error.message()));
  if (size > largest_text) {
    throw InputError(fmt::format("{} is over 1 GiB; check that it is the file you meant", path.string()));
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(fmt::format("cannot read {}: {}", path.string(), last_system_error()));
  std::string bytes(std::istreambuf_iterator<char>(file), {});

  const Encoding encoding = encoding_of(bytes);
  bytes.erase(0, encoding.mark.size());
  std::string text;
  if (convert(bytes, encoding.name, text)) return with_plain_line_ends(text);
  if (other_bytes == OtherBytes::keep && encoding.name == "UTF-8"sv) return with_plain_line_ends(bytes);
  text = with_plain_line_ends(text);
  throw InputError(fmt::format("{}:{}: this line is not valid {}; save the file as UTF-8", path.string(),
                               std::count(text.begin(), text.end(), '\n') + 1, encoding.name));
}

void write_text(const std::filesystem::path& path, std::string_view text) {
  std::ofstream file(path, std::ios::binary);
  file << text;
  file.close();
  if (!file) throw OutputError(fmt::format("cannot write {}: {}", path.string(), last_system_error()));
}

std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return result;
}

std::string_view trimmed(std::string_view text) {
  for (bool changed = true; changed;) {
    const std::size_t before = text.size();
    for (const std::string_view blank : {" "sv, "\t"sv, "\xC2\xA0"sv}) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
    changed = text.size() != before;
  }
  return text;
}

}  // namespace shoal
