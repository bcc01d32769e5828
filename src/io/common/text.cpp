#include "io/common/text.hpp"

#include <fmt/core.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <cerrno>
#include <charconv>
#include <cstdint>
#include <fstream>
#include <iterator>
#include <system_error>

#include "shoal/error.hpp"

namespace shoal {
namespace {

using namespace std::string_view_literals;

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
  text.assign(4 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError(fmt::format("\"{}\" is not a known encoding; give one such as \"CP1250\"", encoding));
  }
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

Text read_text(const std::filesystem::path& path, int most_megabytes, const std::string& code_page) {
  std::error_code error;
  const std::uintmax_t size = std::filesystem::file_size(path, error);
  if (error)
    throw InputError(fmt::format("cannot read {}: {}; check the path", path.string(), error.message()));
  if (size > std::uintmax_t{1'000'000} * most_megabytes) {
    throw InputError(fmt::format("{} is over the limit of {} MB; check that it is the file you meant",
                                 path.string(), most_megabytes));
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(fmt::format("cannot read {}: {}", path.string(), last_system_error()));
  return decode({std::istreambuf_iterator<char>(file), {}}, path, code_page);
}

Text decode(std::string bytes, const std::filesystem::path& path, const std::string& code_page) {
  Encoding encoding = encoding_of(bytes);
  bytes.erase(0, encoding.mark.size());
  const bool unmarked = encoding.mark.empty() && encoding.name == "UTF-8"sv;
  if (unmarked && !code_page.empty()) encoding.name = code_page.c_str();
  std::string text;
  if (convert(bytes, encoding.name, text)) return {with_plain_line_ends(text)};
  // Other code pages use the five bytes that Windows-1252 leaves out.
  if (unmarked && code_page.empty() && (convert(bytes, "CP1252", text) || convert(bytes, "LATIN1", text))) {
    return {with_plain_line_ends(text), true};
  }
  text = with_plain_line_ends(text);
  throw InputError(fmt::format("{}:{}: this line is not valid {}; save the file as UTF-8", path.string(),
                               std::count(text.begin(), text.end(), '\n') + 1, encoding.name));
}

std::optional<double> number_in(std::string_view word) {
  double value = 0;
  const auto whole = [&](std::string_view text) {
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    return error == std::errc() && end == text.data() + text.size();
  };
  if (whole(word)) return value;
  std::string text(word);
  if (text.starts_with("\xE2\x88\x92")) text.replace(0, 3, "-");  // the typographic minus
  if (text.starts_with('+') && !text.starts_with("+-")) text.erase(0, 1);
  std::replace(text.begin(), text.end(), ',', '.');
  // Fortran's exponent, which always has a sign.
  const std::size_t d = text.find_first_of("dD");
  if (d != std::string::npos && text.find_first_of("+-", d) == d + 1) text[d] = 'e';
  return whole(text) ? std::optional(value) : std::nullopt;
}

bool has_word(std::string_view name, std::initializer_list<std::string_view> words) {
  const std::string letters = lower_case(name);
  constexpr std::string_view alphabet = "abcdefghijklmnopqrstuvwxyz";
  for (std::size_t start = letters.find_first_of(alphabet); start != std::string::npos;) {
    const std::size_t end = letters.find_first_not_of(alphabet, start);
    if (std::find(words.begin(), words.end(), letters.substr(start, end - start)) != words.end()) return true;
    start = letters.find_first_of(alphabet, end);
  }
  return false;
}

std::string excerpt(std::string_view text) {
  constexpr std::size_t longest = 60;
  std::string result(text.substr(0, longest));
  std::replace_if(
      result.begin(), result.end(), [](unsigned char c) { return c < ' '; }, '?');
  return text.size() > longest ? result + "..." : result;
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
