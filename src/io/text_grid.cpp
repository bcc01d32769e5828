#include "io/text_grid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <fstream>
#include <string>

#include "shoal/error.hpp"

namespace shoal {
namespace {

bool is_number(std::string word) {
  std::replace(word.begin(), word.end(), ',', '.');
  double value = 0;
  const char* end = word.data() + word.size();
  return word == "null" ||
         std::from_chars(word.data() + (word.starts_with('+') ? 1 : 0), end, value).ptr == end;
}

}  // namespace

void check_text_grid(const std::filesystem::path& path, std::size_t cells) {
  std::ifstream file(path, std::ios::binary);
  std::size_t count = 0;
  for (std::string word; file >> word && word != "\x1A";) {
    if (is_number(word)) {
      ++count;
    } else if (count == 0 && std::all_of(word.begin(), word.end(),
                                         [](unsigned char c) { return std::isalpha(c) != 0 || c == '_'; })) {
      file >> word;  // the value of a key in the header
    } else {
      throw InputError(fmt::format("{}: value {} is \"{}\"; give a number, or the file's NODATA_value",
                                   path.string(), count + 1, word));
    }
  }
  if (count == cells) return;
  throw InputError(fmt::format("{} holds {} values for {} cells; correct ncols and nrows, or export it again",
                               path.string(), count, cells));
}

}  // namespace shoal
