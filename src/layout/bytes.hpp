// Values in and out of a block of bytes, as the machine holds them.
#pragma once

#include <cstddef>
#include <cstring>
#include <span>
#include <stdexcept>
#include <vector>

namespace shoal {

/// Appends. It has the calls of Unpacker, so that one function can describe a layout for both.
class Packer {
 public:
  explicit Packer(std::vector<std::byte>& bytes) : bytes_(bytes) {}

  template <class T>
  void operator()(std::span<T> values) {
    const auto raw = std::as_bytes(values);
    bytes_.insert(bytes_.end(), raw.begin(), raw.end());
  }
  template <class... T>
  void values(const T&... each) {
    ((*this)(std::span(&each, 1)), ...);
  }

 private:
  std::vector<std::byte>& bytes_;
};

class Unpacker {
 public:
  explicit Unpacker(std::span<const std::byte> bytes) : bytes_(bytes) {}

  /// Throws std::out_of_range if too little is left.
  template <class T>
  void operator()(std::span<T> values) {
    if (values.size_bytes() > bytes_.size()) throw std::out_of_range("a block of bytes ends too soon");
    if (!values.empty()) std::memcpy(values.data(), bytes_.data(), values.size_bytes());
    bytes_ = bytes_.subspan(values.size_bytes());
  }
  template <class... T>
  void values(T&... each) {
    ((*this)(std::span(&each, 1)), ...);
  }
  [[nodiscard]] std::size_t left() const { return bytes_.size(); }

 private:
  std::span<const std::byte> bytes_;
};

}  // namespace shoal
