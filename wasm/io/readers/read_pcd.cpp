#include <map>

#include "io/column_names.h"
#include "io/decode/lzf.h"
#include "io/decode/numbers.h"
#include "io/decode/scalar.h"
#include "io/readers.h"
#include "io/refusal.h"
#include "io/scan_builder.h"
#include "io/sensor.h"
#include "scan/colour.h"

namespace alphasolid {
namespace {

using PcdHeader = std::map<std::string, std::vector<std::string>>;

/// One number of a point.
struct Slot {
  Scalar type;
  std::size_t field_offset;  // In a point's record.
  std::size_t field_bytes;
  std::size_t offset;  // In its field.
};

struct Layout {
  std::vector<Slot> slots;
  std::vector<std::string> names;  // For each slot, and then for the unpacked colour.
  std::size_t record_bytes = 0;
  int packed_colour = -1;
  std::uint64_t points = 0;
  std::uint64_t width = 1;  // Of an organised cloud.
};

PcdHeader read_pcd_header(FileReader& reader) {
  PcdHeader header;
  for (std::string_view line; !header.contains("data");) {
    if (!next_statement(reader, line)) refuse_cut_short("inside its PCD header");
    const std::string keyword = lower_case(take_word(line));
    header[keyword == "columns" ? "fields" : keyword] = words_of(line);
  }
  return header;
}

std::string entry(const PcdHeader& header, const std::string& keyword, std::size_t index,
                  const std::string& otherwise) {
  const auto found = header.find(keyword);
  if (found == header.end()) return otherwise;
  if (index >= found->second.size()) refuse_damaged("its PCD header's ", keyword, " line is short");
  return found->second[index];
}

std::uint64_t count_entry(const PcdHeader& header, const std::string& keyword, std::size_t index) {
  const auto number = parse_count(entry(header, keyword, index, "1"));
  if (!number) refuse_damaged("its PCD header's ", keyword, " line is not a count");
  return *number;
}

Scalar pcd_scalar(const std::string& code) {
  constexpr std::array<std::string_view, 10> kCodes = {"U1", "I1", "U2", "I2", "U4",
                                                       "I4", "U8", "I8", "F4", "F8"};
  const auto* found = std::find(kCodes.begin(), kCodes.end(), code);
  if (found == kCodes.end()) refuse_damaged("its PCD header has the unknown type ", excerpt(code));
  return static_cast<Scalar>(found - kCodes.begin());
}

Layout pcd_layout(PcdHeader& header) {
  Layout layout;
  const std::vector<std::string>& fields = header["fields"];
  for (std::size_t f = 0; f < fields.size(); ++f) {
    const Scalar type = pcd_scalar(entry(header, "type", f, "F") + entry(header, "size", f, "4"));
    const std::uint64_t items = count_entry(header, "count", f);
    if (items > kMostColumns - layout.slots.size())
      refuse_damaged("its points have too many fields");
    const std::size_t bytes = size_of(type) * items;
    const bool packed = is_among(fields[f], "rgb rgba") && size_of(type) == 4 && items == 1;
    if (packed) layout.packed_colour = count(layout.slots);
    for (std::size_t k = 0; k < items; ++k) {
      layout.slots.push_back({type, layout.record_bytes, bytes, k * size_of(type)});
      layout.names.push_back(packed || fields[f] == "_" ? std::string(kLeftOut)
                             : items == 1               ? fields[f]
                                                        : concat(fields[f], "_", k));
    }
    layout.record_bytes += bytes;
  }
  if (layout.packed_colour >= 0)
    layout.names.insert(layout.names.end(), kColourChannels.begin(), kColourChannels.end());
  layout.points = header.contains("points")
                      ? count_entry(header, "points", 0)
                      : count_entry(header, "width", 0) * count_entry(header, "height", 0);
  const std::uint64_t width = count_entry(header, "width", 0);
  if (width > 0 && width * count_entry(header, "height", 0) == layout.points) layout.width = width;
  return layout;
}

void unpack_colour(std::uint32_t packed, std::span<double> row) {
  for (int k = 0; k < 3; ++k) row.last(3)[k] = packed >> (16 - 8 * k) & 0xff;
}

/// Writers give either the packed integer, or the float that has the same bits.
std::uint32_t packed_from_text(double value) {
  if (value >= 0 && value <= UINT32_MAX && value == std::floor(value))
    return static_cast<std::uint32_t>(value);
  std::string bytes;
  store(bytes, static_cast<float>(value));
  return load<std::uint32_t>(bytes.data());
}

void read_text(FileReader& reader, const Layout& layout, ScanBuilder& builder) {
  std::vector<double> row(layout.names.size());
  std::string_view line;
  for (std::uint64_t point = 0; point < layout.points; ++point) {
    if (!next_statement(reader, line))
      refuse_cut_short("at line ", reader.line_number(), ", after ", point, " of its ",
                       counted(layout.points, "point"));
    for (int k = 0; k < count(layout.slots); ++k) row[k] = take_number(reader, line);
    if (layout.packed_colour >= 0) unpack_colour(packed_from_text(row[layout.packed_colour]), row);
    builder.add(row, point % layout.width, point / layout.width);
  }
}

template <class Locate>
void add_binary(const Layout& layout, std::uint64_t point, const Locate& bytes_of,
                std::vector<double>& row, ScanBuilder& builder) {
  for (int k = 0; k < count(layout.slots); ++k)
    row[k] = load(layout.slots[k].type, bytes_of(layout.slots[k]));
  if (layout.packed_colour >= 0)
    unpack_colour(load<std::uint32_t>(bytes_of(layout.slots[layout.packed_colour])), row);
  builder.add(row, point % layout.width, point / layout.width);
}

void read_binary(FileReader& reader, const Layout& layout, ScanBuilder& builder) {
  reader.expect(layout.points, layout.record_bytes, "point");
  builder.reserve(layout.points);
  std::vector<double> row(layout.names.size());
  for (std::uint64_t point = 0; point < layout.points; ++point) {
    const char* record = reader.take(layout.record_bytes).data();
    const auto bytes_of = [&](const Slot& slot) {
      return record + slot.field_offset + slot.offset;
    };
    add_binary(layout, point, bytes_of, row, builder);
  }
}

/// The compressed form holds all the points' values of one field, then those of the next.
void read_compressed(FileReader& reader, const Layout& layout, ScanBuilder& builder) {
  const auto packed = load<std::uint32_t>(reader.take(4).data());
  const auto size = load<std::uint32_t>(reader.take(4).data());
  check_capacity(layout.points, layout.slots.size());
  if (size != layout.points * layout.record_bytes)
    refuse_damaged("the size of its compressed data disagrees with its PCD header");
  const std::string bytes = expand_lzf(reader, packed, size);
  builder.reserve(layout.points);
  std::vector<double> row(layout.names.size());
  for (std::size_t point = 0; point < layout.points; ++point) {
    const auto bytes_of = [&](const Slot& slot) {
      return bytes.data() + slot.field_offset * layout.points + slot.field_bytes * point +
             slot.offset;
    };
    add_binary(layout, point, bytes_of, row, builder);
  }
}

/// The seven numbers of VIEWPOINT: a place, and a quaternion with its real part first.
Eigen::Isometry3d viewpoint_of(const PcdHeader& header) {
  std::array<double, 7> given = {0, 0, 0, 1, 0, 0, 0};
  const auto found = header.find("viewpoint");
  if (found != header.end() && found->second.size() == given.size())
    for (int k = 0; k < count(given); ++k) {
      const double number = parse_number(found->second[k]).value_or(kGap);
      if (std::isfinite(number)) given[k] = number;
    }
  return Eigen::Translation3d(given[0], given[1], given[2]) *
         Eigen::Quaterniond(given[3], given[4], given[5], given[6]).normalized();
}

/// Some programs keep the points in the sensor's coordinates, and some in those that the viewpoint
/// is given in. A grid tells which.
void place_sensor(const Eigen::Isometry3d& viewpoint, std::span<const Vec3> points, View& view) {
  const Vec3 stated = viewpoint.translation();
  if (!view.grid) {
    if (!viewpoint.matrix().isIdentity(0)) view.sensor = stated;
  } else if (sees_grid(stated, points, *view.grid)) {
    view.sensor = stated;
  } else if (sees_grid(Vec3::Zero(), points, *view.grid)) {
    view.sensor = Vec3::Zero();
  }
}

}  // namespace

ScanFile read_pcd(FileReader& reader) {
  PcdHeader header = read_pcd_header(reader);
  const Layout layout = pcd_layout(header);
  ScanBuilder builder(roles_of(layout.names));
  builder.start_grid(layout.width, layout.points / layout.width);
  const std::string encoding = lower_case(entry(header, "data", 0, ""));
  if (encoding == "ascii") {
    read_text(reader, layout, builder);
  } else if (encoding == "binary") {
    read_binary(reader, layout, builder);
  } else if (encoding == "binary_compressed") {
    read_compressed(reader, layout, builder);
  } else {
    refuse_damaged("its PCD header has the unknown encoding ", excerpt(encoding));
  }
  ScanFile file = std::move(builder).finish(
      "PCD", layout.packed_colour >= 0 ? ColourScale::kBytes : ColourScale::kUnknown);
  for (View& view : file.scan.views) place_sensor(viewpoint_of(header), file.scan.points, view);
  return file;
}

}  // namespace alphasolid
