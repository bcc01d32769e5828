// Text files, however their editor saved them.
#pragma once

#include <filesystem>
#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

namespace shoal {

/// Receives what a reader had to assume.
using Warn = std::function<void(const std::string&)>;

struct Text {
  std::string content;   ///< UTF-8, with \n line ends
  bool guessed = false;  ///< it was not Unicode, and has been read as Windows-1252
};

/// Reads UTF-8, UTF-16 and UTF-32, and otherwise the code page that is named, or Windows-1252.
/// Throws InputError, also if the file is larger than `most_megabytes`.
Text read_text(const std::filesystem::path& path, int most_megabytes, const std::string& code_page = "");
/// The same for the bytes of a file.
Text decode(std::string bytes, const std::filesystem::path& path, const std::string& code_page = "");

/// A whole word as a number, with a point or a comma as its decimal mark. It may be NaN or infinite.
std::optional<double> number_in(std::string_view word);
/// Whether one of the words of a name, in any letter case, is among these.
bool has_word(std::string_view name, std::initializer_list<std::string_view> words);
/// As much of a cell or a word as a message should quote.
std::string excerpt(std::string_view text);

std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);

}  // namespace shoal
