#include "io/decode/lzf.h"

#include "io/refusal.h"

namespace alphasolid {

std::string expand_lzf(FileReader& reader, std::size_t packed, std::size_t size) {
  constexpr std::size_t kBestRatio = 88;  // Three bytes can stand for 264.
  const auto check = [](bool holds) {
    if (!holds) refuse_damaged("its compressed data do not expand");
  };
  reader.expect(packed, 1, "compressed byte");
  check(size / kBestRatio <= packed);
  const std::uint64_t end = reader.offset() + packed;
  const auto next_byte = [&] { return std::size_t{static_cast<unsigned char>(reader.take(1)[0])}; };

  std::string bytes;
  bytes.reserve(size);
  while (reader.offset() < end) {
    const std::size_t control = next_byte();
    std::size_t length = control >> 5;
    if (length == 0) {
      bytes += reader.take(control + 1);
    } else {
      if (length == 7) length += next_byte();
      const std::size_t distance = ((control & 31) << 8) + next_byte() + 1;
      check(distance <= bytes.size());
      for (std::size_t k = 0; k < length + 2; ++k) bytes.push_back(bytes[bytes.size() - distance]);
    }
    check(bytes.size() <= size);
  }
  check(bytes.size() == size);
  return bytes;
}

}  // namespace alphasolid
