// Files of fixed records with no header, which only their names tell apart.

#include "io/decode/scalar.h"
#include "io/readers.h"
#include "io/refusal.h"
#include "io/scan_builder.h"

namespace alphasolid {
namespace {

/// Any bytes can be read as floats, but few of them give sizes that a scanner would.
bool is_measurement(double value) {
  constexpr double kLeast = 1e-20, kMost = 1e8;
  return value == 0 || (std::abs(value) > kLeast && std::abs(value) < kMost);
}

/// Each record is `floats` floats, and then a byte for each of the other roles.
ScanFile read_records(FileReader& reader, const std::vector<std::string>& roles, int floats,
                      const std::string& format) {
  constexpr int kRarest = 100;
  const std::size_t record_bytes = 3 * floats + roles.size();
  const auto refuse_as_other = [&] {
    refuse("The file is not ", format, ", whose records are ", record_bytes,
           " bytes long, or it is cut short. Export the points as PLY, PCD or NPY.");
  };
  if (reader.size() % record_bytes != 0) refuse_as_other();
  const std::uint64_t records = reader.size() / record_bytes;
  ScanBuilder builder(roles);
  builder.reserve(records);
  std::vector<double> row(roles.size());
  std::uint64_t absurd = 0;
  while (reader.remaining() > 0) {
    const char* record = reader.take(record_bytes).data();
    for (int k = 0; k < count(row); ++k)
      row[k] =
          k < floats ? load<float>(record + 4 * k) : load<std::uint8_t>(record + 3 * floats + k);
    // The fourth number is a strength or a size, so it shows a record of another length.
    const bool sound = std::all_of(row.begin(), row.begin() + 4, is_measurement) && row[3] >= 0;
    if (!sound && !std::isnan(row[0]) && ++absurd > records / kRarest) refuse_as_other();
    builder.add(row);
  }
  return std::move(builder).finish(format, ColourScale::kBytes);
}

}  // namespace

ScanFile read_lidar_sweep(FileReader& reader, bool has_rings) {
  std::vector<std::string> roles = {"x", "y", "z", "intensity"};
  if (has_rings) roles.emplace_back("ring");
  ScanFile file = read_records(reader, roles, count(roles), has_rings ? "nuScenes" : "KITTI");
  file.unit = kMetres;
  return file;
}

ScanFile read_splat(FileReader& reader) {
  constexpr int kFloats = 6;  // The centre and three sizes. The colour and a rotation follow.
  ScanFile file = read_records(
      reader, {"x", "y", "z", "-", "-", "-", "red", "green", "blue", "opacity", "-", "-", "-", "-"},
      kFloats, "splat");
  file.notes.emplace_back(kSplatNote);
  return file;
}

}  // namespace alphasolid
