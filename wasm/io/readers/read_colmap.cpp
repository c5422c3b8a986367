// COLMAP's sparse points, as its manual's "Output Format" gives them.

#include "io/decode/scalar.h"
#include "io/readers.h"
#include "io/refusal.h"
#include "io/scan_builder.h"

namespace alphasolid {
namespace {

ScanBuilder colmap_builder() {
  return ScanBuilder({"-", "x", "y", "z", "red", "green", "blue", "error"});
}

}  // namespace

ScanFile read_text_colmap(FileReader& reader) {
  ScanBuilder builder = colmap_builder();
  std::array<double, 8> row{};
  for (std::string_view line; next_statement(reader, line);) {
    for (double& value : row) value = take_number(reader, line);  // The track is the rest.
    builder.add(row);
  }
  return std::move(builder).finish("COLMAP", ColourScale::kBytes);
}

ScanFile read_binary_colmap(FileReader& reader) {
  constexpr std::size_t kPointBytes = 51, kSightingBytes = 8;
  const auto points = load<std::uint64_t>(reader.take(8).data());
  reader.expect(points, kPointBytes, "point");
  ScanBuilder builder = colmap_builder();
  builder.reserve(points);
  for (std::uint64_t point = 0; point < points; ++point) {
    const char* record = reader.take(kPointBytes).data();
    std::array<double, 8> row{};
    for (int k = 0; k < 3; ++k) {
      row[1 + k] = load<double>(record + 8 + 8 * k);
      row[4 + k] = load<std::uint8_t>(record + 32 + k);
    }
    row[7] = load<double>(record + 35);
    builder.add(row);
    const auto sightings = load<std::uint64_t>(record + 43);
    reader.expect(sightings, kSightingBytes, "sighting");
    reader.seek(reader.offset() + sightings * kSightingBytes);
  }
  return std::move(builder).finish("COLMAP", ColourScale::kBytes);
}

}  // namespace alphasolid
