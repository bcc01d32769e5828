// Text files, however their editor saved them.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace shoal {

/// What to do with bytes that are not UTF-8 in a file without a byte-order mark.
enum class OtherBytes {
  refuse,  ///< where a wrongly guessed code page could change a name or a path
  keep,    ///< where only the numbers matter
};

/// The file as UTF-8 with \n line ends. Reads UTF-8, UTF-16 and UTF-32. Throws InputError.
std::string read_text(const std::filesystem::path& path, OtherBytes other_bytes);

/// Throws OutputError.
void write_text(const std::filesystem::path& path, std::string_view text);

std::string lower_case(std::string_view text);
std::string_view trimmed(std::string_view text);

}  // namespace shoal
