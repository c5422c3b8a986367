#include "io/readers/e57_pages.h"

#include "io/decode/scalar.h"
#include "io/refusal.h"

namespace alphasolid {
namespace {

/// Table k holds the remainder of each byte followed by k zeros, to take four bytes at a step.
constexpr auto kRemainders = [] {
  constexpr std::uint32_t kCastagnoli = 0x82f63b78;
  std::array<std::array<std::uint32_t, 256>, 4> tables{};
  for (std::uint32_t byte = 0; byte < 256; ++byte) {
    std::uint32_t remainder = byte;
    for (auto& table : tables) {
      for (int bit = 0; bit < 8; ++bit) remainder = remainder >> 1 ^ (remainder & 1) * kCastagnoli;
      table[byte] = remainder;
    }
  }
  return tables;
}();

}  // namespace

std::uint32_t E57Pages::checksum(std::string_view payload) {
  std::uint32_t crc = ~0U;
  for (; payload.size() >= 4; payload.remove_prefix(4)) {
    crc ^= load<std::uint32_t>(payload.data());
    crc = kRemainders[3][crc & 0xff] ^ kRemainders[2][crc >> 8 & 0xff] ^
          kRemainders[1][crc >> 16 & 0xff] ^ kRemainders[0][crc >> 24];
  }
  for (const char byte : payload) crc = crc >> 8 ^ kRemainders[0][(crc ^ byte) & 0xff];
  return ~crc;
}

void E57Pages::load_page() {
  const std::string_view page = reader_.take(kPageBytes);
  unread_ = page.substr(0, kPayloadBytes);
  if (checksum(unread_) != load_big_endian(Scalar::kUint32, page.data() + kPayloadBytes))
    refuse_damaged("the page at byte ", reader_.offset() - kPageBytes, " fails its checksum");
}

void E57Pages::seek(std::uint64_t offset) {
  reader_.seek(offset - offset % kPageBytes);
  load_page();
  unread_.remove_prefix(std::min<std::size_t>(offset % kPageBytes, kPayloadBytes));
}

std::string E57Pages::take(std::uint64_t bytes) {
  std::string taken;
  while (taken.size() < bytes) {
    if (unread_.empty()) load_page();
    const std::size_t part = std::min<std::uint64_t>(bytes - taken.size(), unread_.size());
    taken += unread_.substr(0, part);
    unread_.remove_prefix(part);
  }
  return taken;
}

}  // namespace alphasolid
