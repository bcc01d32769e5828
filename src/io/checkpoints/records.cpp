#include "io/checkpoints/records.hpp"

#include <fmt/core.h>

#include <bit>

#include "shoal/error.hpp"

namespace shoal {
namespace {

static_assert(std::endian::native == std::endian::little, "records hold little-endian numbers");
constexpr std::uint64_t framing = sizeof(std::uint64_t) + sizeof(std::uint32_t);

std::uint32_t checksum_of(std::span<const std::byte> bytes) {
  const std::uint64_t length = bytes.size();
  return checksum(bytes, checksum(std::as_bytes(std::span(&length, 1))));
}

}  // namespace

void append_record(GrowingFile& file, std::span<const std::byte> bytes) {
  const std::uint64_t length = bytes.size();
  const std::uint32_t sum = checksum_of(bytes);
  file.append(std::as_bytes(std::span(&length, 1)));
  file.append(bytes);
  file.append(std::as_bytes(std::span(&sum, 1)));
}

RecordReader::RecordReader(std::filesystem::path path, std::uint64_t start)
    : path_(std::move(path)), file_(path_, std::ios::binary), position_(start) {
  std::error_code error;
  size_ = std::filesystem::file_size(path_, error);
  if (error || !file_) fail("it cannot be read");
}

void RecordReader::fail(std::string_view how) const {
  throw InputError(
      fmt::format("the checkpoint {} is damaged: {}; restore it from a copy, or start again with --overwrite",
                  path_.string(), how));
}

std::uint64_t RecordReader::next_length() {
  std::uint64_t length = 0;
  file_.seekg(static_cast<std::streamoff>(position_));
  file_.read(reinterpret_cast<char*>(&length), sizeof length);
  if (!file_ || position_ + framing > size_ || length > size_ - position_ - framing) fail("it is cut short");
  position_ += length + framing;
  return length;
}

void RecordReader::skip() { next_length(); }

std::vector<std::byte> RecordReader::next() {
  std::vector<std::byte> bytes(next_length());
  std::uint32_t sum = 0;
  file_.read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(bytes.size()));
  file_.read(reinterpret_cast<char*>(&sum), sizeof sum);
  if (!file_ || sum != checksum_of(bytes))
    fail(fmt::format("the checksum before byte {} does not match", position_));
  return bytes;
}

}  // namespace shoal
