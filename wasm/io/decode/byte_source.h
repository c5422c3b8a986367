#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <string_view>

namespace alphasolid {

/// A file, which is read a piece at a time and may be larger than memory.
class ByteSource {
 public:
  virtual ~ByteSource() = default;

  virtual std::uint64_t size() const = 0;
  /// Fills `into`, which never reaches past the end. Throws InputError if the file cannot be read.
  virtual void read(std::uint64_t offset, std::span<char> into) const = 0;
};

/// A view of bytes that are in memory already.
class MemorySource : public ByteSource {
 public:
  explicit MemorySource(std::string_view bytes) : bytes_(bytes) {}

  std::uint64_t size() const override { return bytes_.size(); }
  void read(std::uint64_t offset, std::span<char> into) const override {
    std::copy_n(bytes_.data() + offset, into.size(), into.data());
  }

 private:
  std::string_view bytes_;
};

}  // namespace alphasolid
