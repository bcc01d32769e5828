// A binary file as a row of records: each its length, its bytes and a checksum of both.
#pragma once

#include <filesystem>
#include <fstream>
#include <vector>

#include "io/common/durable.hpp"

namespace shoal {

/// Throws OutputError.
void append_record(GrowingFile& file, std::span<const std::byte> bytes);

/// Everything here throws InputError.
class RecordReader {
 public:
  RecordReader(std::filesystem::path path, std::uint64_t start);

  std::vector<std::byte> next();
  void skip();
  [[nodiscard]] std::uint64_t position() const { return position_; }
  [[nodiscard]] bool at_end() const { return position_ == size_; }
  [[noreturn]] void fail(std::string_view how) const;

 private:
  std::uint64_t next_length();

  std::filesystem::path path_;
  std::ifstream file_;
  std::uint64_t position_, size_ = 0;
};

}  // namespace shoal
