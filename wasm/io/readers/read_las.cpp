// ASPRS, LAS Specification 1.4, revision 15.

#include <algorithm>

#include "io/column_names.h"
#include "io/decode/numbers.h"
#include "io/decode/scalar.h"
#include "io/readers.h"
#include "io/readers/crs.h"
#include "io/refusal.h"
#include "io/scan_builder.h"
#include "io/units.h"
#include "scan/colour.h"

namespace alphasolid {
namespace {

constexpr std::size_t kOldHeaderBytes = 227, kNewHeaderBytes = 375;

struct Attribute {
  std::string name;
  std::size_t offset;
  Scalar type;
  double scale = 1;
  double shift = 0;
  int first_bit = 0;
  int bits = 0;           // Zero unless it is a part of one byte.
  double no_data = kGap;  // The stored value that marks a gap.

  double in(const char* record) const {
    if (bits > 0) return load<std::uint8_t>(record + offset) >> first_bit & ((1 << bits) - 1);
    const double stored = load(type, record + offset);
    return stored == no_data ? kGap : stored * scale + shift;
  }
};

/// Offsets are zero for what a format lacks.
struct PointFormat {
  std::size_t bytes, time, colour, infrared;
};

constexpr std::array<PointFormat, 11> kPointFormats = {{{20, 0, 0, 0},
                                                        {28, 20, 0, 0},
                                                        {26, 0, 20, 0},
                                                        {34, 20, 28, 0},
                                                        {57, 20, 0, 0},
                                                        {63, 20, 28, 0},
                                                        {30, 22, 0, 0},
                                                        {36, 22, 30, 0},
                                                        {38, 22, 30, 36},
                                                        {59, 22, 0, 0},
                                                        {67, 22, 30, 36}}};

struct LasHeader {
  std::size_t bytes;
  std::uint32_t points_offset;
  std::uint32_t variable_records;
  std::size_t format;
  std::size_t record_bytes;
  std::uint64_t points;
  std::vector<Attribute> attributes;
  std::uint64_t extended_offset = 0;
  std::uint32_t extended_records = 0;
  std::optional<Crs> from_text, from_keys;
};

LasHeader read_las_header(FileReader& reader) {
  const std::string_view start = reader.peek(kNewHeaderBytes);
  if (start.size() < kOldHeaderBytes) refuse_cut_short("inside its LAS header");
  const char* bytes = start.data();
  LasHeader header{.bytes = load<std::uint16_t>(bytes + 94),
                   .points_offset = load<std::uint32_t>(bytes + 96),
                   .variable_records = load<std::uint32_t>(bytes + 100),
                   .format = load<std::uint8_t>(bytes + 104),
                   .record_bytes = load<std::uint16_t>(bytes + 105),
                   .points = load<std::uint32_t>(bytes + 107)};
  const bool has_long_count =
      bytes[25] >= 4 && std::min(header.bytes, start.size()) >= kNewHeaderBytes;
  if (has_long_count && header.points == 0) header.points = load<std::uint64_t>(bytes + 247);
  if (has_long_count) {
    header.extended_offset = load<std::uint64_t>(bytes + 235);
    header.extended_records = load<std::uint32_t>(bytes + 243);
  }
  if (header.format >= kPointFormats.size() ||
      header.record_bytes < kPointFormats[header.format].bytes)
    refuse_damaged("LAS has no point format ", header.format, " of ", header.record_bytes,
                   " bytes");
  for (std::size_t axis = 0; axis < 3; ++axis)
    header.attributes.push_back({std::string(kPositionRoles[axis]), 4 * axis, Scalar::kInt32,
                                 load<double>(bytes + 131 + 8 * axis),
                                 load<double>(bytes + 155 + 8 * axis)});
  return header;
}

void add_standard_attributes(LasHeader& header) {
  constexpr double kDegreesPerStep = 0.006;
  std::vector<Attribute>& all = header.attributes;
  const PointFormat& format = kPointFormats[header.format];
  const bool extended = header.format >= 6;
  const int return_bits = extended ? 4 : 3;
  if (format.colour > 0)
    for (std::size_t k = 0; k < 3; ++k)
      all.push_back({std::string(kColourChannels[k]), format.colour + 2 * k, Scalar::kUint16});
  all.push_back({"intensity", 12, Scalar::kUint16});
  all.push_back({"return_number", 14, Scalar::kUint8, 1, 0, 0, return_bits});
  all.push_back({"number_of_returns", 14, Scalar::kUint8, 1, 0, return_bits, return_bits});
  all.push_back({"user_data", 17, Scalar::kUint8});
  if (extended) {
    all.push_back({"classification", 16, Scalar::kUint8});
    all.push_back({"scan_angle", 18, Scalar::kInt16, kDegreesPerStep});
    all.push_back({"point_source", 20, Scalar::kUint16});
  } else {
    all.push_back({"classification", 15, Scalar::kUint8, 1, 0, 0, 5});
    all.push_back({"scan_angle", 16, Scalar::kInt8});
    all.push_back({"point_source", 18, Scalar::kUint16});
  }
  if (format.infrared > 0) all.push_back({"infrared", format.infrared, Scalar::kUint16});
  if (format.time > 0) all.push_back({"time", format.time, Scalar::kFloat64});
}

/// The descriptor holds it in the widest type of the attribute's kind.
double no_data_value(Scalar type, const char* bytes) {
  if (type == Scalar::kFloat32) return narrowed(load<double>(bytes));
  if (type == Scalar::kFloat64) return load<double>(bytes);
  return load(static_cast<int>(type) % 2 == 0 ? Scalar::kUint64 : Scalar::kInt64, bytes);
}

void add_extra_attributes(std::string_view descriptors, LasHeader& header) {
  constexpr std::size_t kDescriptorBytes = 192, kTypes = 10;
  constexpr std::size_t kHasNoData = 1, kScaled = 8, kShifted = 16;
  std::size_t offset = kPointFormats[header.format].bytes;
  for (; descriptors.size() >= kDescriptorBytes; descriptors.remove_prefix(kDescriptorBytes)) {
    const char* bytes = descriptors.data();
    const std::size_t code = load<std::uint8_t>(bytes + 2), options = load<std::uint8_t>(bytes + 3);
    if (code == 0) {  // Undocumented bytes, which `options` counts.
      offset += options;
      continue;
    }
    const auto type = static_cast<Scalar>((code - 1) % kTypes);
    const std::size_t items = (code - 1) / kTypes + 1;
    if (items > 3 || offset + items * size_of(type) > header.record_bytes)
      refuse_damaged("its extra bytes do not fit in a point's record");
    const std::string_view name = descriptors.substr(4, 32);
    for (std::size_t k = 0; k < items; ++k, offset += size_of(type))
      header.attributes.push_back(
          {std::string(name.substr(0, name.find('\0'))), offset, type,
           (options & kScaled) != 0 ? load<double>(bytes + 112 + 8 * k) : 1,
           (options & kShifted) != 0 ? load<double>(bytes + 136 + 8 * k) : 0, 0, 0,
           (options & kHasNoData) != 0 ? no_data_value(type, bytes + 40 + 8 * k) : kGap});
  }
}

/// The records after the points differ from those before them only in the size of their length.
void read_variable_record(FileReader& reader, bool extended, LasHeader& header) {
  constexpr int kExtraBytes = 4, kWellKnownText = 2112, kGeoKeys = 34735;
  const std::string start(reader.take(extended ? 60 : 54));
  const std::string_view owner = std::string_view(start).substr(2);
  const int id = load<std::uint16_t>(start.data() + 18);
  const std::uint64_t length =
      extended ? load<std::uint64_t>(start.data() + 20) : load<std::uint16_t>(start.data() + 20);
  reader.expect(length, 1, "byte");
  if (length > UINT16_MAX) return reader.seek(reader.offset() + length);
  const std::string_view content = reader.take(length);
  if (owner.starts_with("LASF_Spec") && id == kExtraBytes && !extended)
    add_extra_attributes(content, header);
  if (!owner.starts_with("LASF_Projection")) return;
  if (id == kWellKnownText) header.from_text = crs_of_wkt(content);
  if (id == kGeoKeys) header.from_keys = crs_of_geo_keys(content);
}

void read_variable_records(FileReader& reader, LasHeader& header) {
  constexpr std::size_t kRecordHeaderBytes = 54;
  reader.seek(header.bytes);
  for (std::uint32_t k = 0;
       k < header.variable_records && reader.offset() + kRecordHeaderBytes <= header.points_offset;
       ++k)
    read_variable_record(reader, false, header);
}

/// The points are whole without them, so damage here costs only the unit.
void read_extended_records(FileReader& reader, LasHeader& header, ScanFile& file) {
  if (header.extended_records == 0 || header.extended_offset < reader.offset()) return;
  try {
    reader.seek(header.extended_offset);
    for (std::uint32_t k = 0; k < header.extended_records; ++k)
      read_variable_record(reader, true, header);
  } catch (const InputError&) {
    file.notes.emplace_back("The records after the points are cut short, and were left out.");
  }
}

void apply_units(const Crs& crs, ScanFile& file) {
  file.degrees = crs.degrees;
  const std::optional<double> metres = crs.degrees ? crs.vertical.value_or(1) : crs.horizontal;
  if (metres) file.unit = unit_of_length(*metres);
  if (file.unit.empty() && (metres || crs.code != 0))
    file.notes.push_back(concat("The unit of the coordinate system",
                                crs.code != 0 ? concat(" EPSG:", crs.code) : "",
                                " is not known. Give it yourself (--unit)."));
  if (!metres || !crs.vertical || unit_of_length(*crs.vertical) == file.unit) return;
  // Writers often leave the vertical unit at a default, so it is not trusted with a conversion.
  file.notes.push_back(concat("The file gives its heights a unit of ", *crs.vertical,
                              " m, unlike x and y. They were not converted, so check them."));
}

/// A record has room for every attribute, so one that was not measured is zero throughout.
void drop_unused(std::vector<Field>& fields) {
  const auto is_zero = [](const Field& field) {
    return std::all_of(field.values.begin(), field.values.end(), [](float v) { return v == 0; });
  };
  const Colours colours(fields);
  const bool coloured = std::any_of(fields.begin(), fields.end(), [&](const Field& field) {
    return colours.includes(field) && !is_zero(field);
  });
  std::erase_if(fields, [&](const Field& field) {
    return is_among(field.name, "red green blue") ? !coloured : is_zero(field);
  });
}

}  // namespace

ScanFile read_las(FileReader& reader) {
  LasHeader header = read_las_header(reader);
  add_standard_attributes(header);
  const std::size_t last_standard = header.attributes.size() - 1;
  read_variable_records(reader, header);
  reader.seek(header.points_offset);
  reader.expect(header.points, header.record_bytes, "point");

  // Single precision cannot hold GPS time, so it counts from the first point.
  Attribute& time = header.attributes[last_standard];
  if (time.name == "time" && header.points > 0)
    time.shift = -time.in(reader.peek(header.record_bytes).data());

  std::vector<std::string> names;
  names.reserve(header.attributes.size());
  for (const Attribute& attribute : header.attributes) names.push_back(attribute.name);
  ScanBuilder builder(roles_of(names));
  builder.reserve(header.points);
  std::vector<double> row(names.size());
  const Attribute withheld{.offset = 15, .first_bit = header.format >= 6 ? 2 : 7, .bits = 1};
  for (std::uint64_t point = 0; point < header.points; ++point) {
    const char* record = reader.take(header.record_bytes).data();
    if (withheld.in(record) != 0) continue;
    for (int k = 0; k < count(row); ++k) row[k] = header.attributes[k].in(record);
    builder.add(row);
  }
  const std::uint64_t left_out = header.points - builder.rows();
  if (left_out > 0 && left_out == header.points)
    refuse("Every point is flagged as withheld. Clear the flags, for example with PDAL.");
  ScanFile file = std::move(builder).finish("LAS");
  if (left_out > 0)
    file.notes.push_back(concat("Left out ", counted(left_out, "point"), " flagged as withheld."));
  read_extended_records(reader, header, file);
  const Crs text = header.from_text.value_or(Crs());
  apply_units(text.horizontal || text.degrees ? text : header.from_keys.value_or(text), file);
  drop_unused(file.scan.fields);
  return file;
}

}  // namespace alphasolid
