#pragma once

#include <string>

#include "io/decode/file_reader.h"

namespace alphasolid {

/// An E57 file as one stream, without the checksum that ends each of its pages.
class E57Pages {
 public:
  static constexpr std::size_t kPageBytes = 1024, kPayloadBytes = 1020;

  explicit E57Pages(FileReader& reader) : reader_(reader) {}

  /// `offset` counts the checksums too, as all offsets in the file do.
  void seek(std::uint64_t offset);
  /// Throws InputError if a page is missing or damaged.
  std::string take(std::uint64_t bytes);

  /// CRC-32C, which a page stores with its highest byte first.
  static std::uint32_t checksum(std::string_view payload);

 private:
  void load_page();

  FileReader& reader_;
  std::string_view unread_;  // Of the current page.
};

}  // namespace alphasolid
