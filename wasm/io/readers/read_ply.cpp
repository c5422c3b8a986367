#include <algorithm>
#include <map>

#include "io/column_names.h"
#include "io/decode/codecs.h"
#include "io/decode/numbers.h"
#include "io/decode/scalar.h"
#include "io/readers.h"
#include "io/refusal.h"
#include "io/scan_builder.h"
#include "scan/colour.h"

namespace alphasolid {
namespace {

enum class Encoding { kText, kLittleEndian, kBigEndian };

struct Property {
  std::string name;
  Scalar type;
  std::optional<Scalar> length_type;  // Only for a list.
};

struct Element {
  std::string name;
  std::uint64_t rows;
  std::vector<Property> properties;
};

struct PlyHeader {
  std::optional<Encoding> encoding;
  std::vector<Element> elements;
  std::string unit;
  std::map<std::string, std::string> full_names;  // Of properties, as write_ply notes them.
};

Scalar ply_scalar(std::string_view name) {
  constexpr std::array<std::string_view, 10> kNames = {
      "uchar uint8", "char int8", "ushort uint16", "short int16",   "uint uint32",
      "int int32",   "uint64",    "int64",         "float float32", "double float64"};
  for (int type = 0; type < count(kNames); ++type)
    if (is_among(name, kNames[type])) return static_cast<Scalar>(type);
  refuse_damaged("its PLY header has the unknown type ", excerpt(name));
}

Encoding encoding_named(std::string_view name) {
  if (name == "ascii") return Encoding::kText;
  if (name == "binary_little_endian") return Encoding::kLittleEndian;
  if (name == "binary_big_endian") return Encoding::kBigEndian;
  refuse_damaged("its PLY header has the unknown format ", excerpt(name));
}

Property parse_property(std::string_view line) {
  const std::string_view type = take_word(line);
  if (type != "list") return {std::string(trimmed(line)), ply_scalar(type), {}};
  const Scalar length_type = ply_scalar(take_word(line));
  const Scalar item_type = ply_scalar(take_word(line));
  return {std::string(trimmed(line)), item_type, length_type};
}

void parse_statement(std::string_view keyword, std::string_view line, PlyHeader& header) {
  if (keyword == "format") {
    header.encoding = encoding_named(take_word(line));
  } else if (keyword == "element") {
    const std::string_view name = take_word(line);
    const auto rows = parse_count(take_word(line));
    if (!rows) refuse_damaged("its PLY element ", excerpt(name), " has no count");
    header.elements.push_back({lower_case(name), *rows, {}});
  } else if (keyword == "property") {
    if (header.elements.empty() || header.elements.back().properties.size() == kMostColumns)
      refuse_damaged("its PLY header has a property out of place");
    Property& property = header.elements.back().properties.emplace_back(parse_property(line));
    if (header.full_names.contains(property.name)) property.name = header.full_names[property.name];
  } else if (keyword == "comment") {
    const std::string_view subject = take_word(line);
    if (is_among(subject, "unit units unit: units:")) header.unit = unit_in(line);
    if (subject != "full_name") return;
    const std::string property(take_word(line));
    header.full_names[property] = percent_decoded(trimmed(line));
  }
}

PlyHeader read_ply_header(FileReader& reader) {
  const std::string_view start = reader.peek(5);
  const bool bare_returns = start.size() == 5 && start[3] == '\r' && start[4] != '\n';
  PlyHeader header;
  for (std::string_view line;;) {
    const std::uint64_t line_start = reader.offset();
    if (!reader.next_line(line)) refuse_cut_short("inside its PLY header");
    const std::uint64_t line_end = line_start + line.size();
    const std::string keyword = lower_case(take_word(line));
    if (keyword != "end_header") {
      parse_statement(keyword, line, header);
      continue;
    }
    if (!header.encoding) refuse_damaged("its PLY header names no format");
    // A first byte of data that happens to be LF is no part of the line's end.
    if (bare_returns && header.encoding != Encoding::kText) reader.seek(line_end + 1);
    return header;
  }
}

/// Reads an element's rows in any of the three encodings.
class RowReader {
 public:
  RowReader(FileReader& reader, Encoding encoding, const Element& element)
      : reader_(reader),
        encoding_(encoding),
        element_(element),
        values_(element.properties.size()) {
    std::uint64_t least_bytes = 0;
    for (const Property& property : element.properties)
      least_bytes +=
          encoding == Encoding::kText ? 1 : size_of(property.length_type.value_or(property.type));
    reader.expect(element.rows, least_bytes, concat(excerpt(element.name), " row"));
    const auto is_list = [](const Property& property) { return property.length_type.has_value(); };
    if (encoding == Encoding::kLittleEndian &&
        std::none_of(element.properties.begin(), element.properties.end(), is_list))
      record_bytes_ = least_bytes;
    for (const Property& property : element.properties)
      if (is_among(property.name, "vertex_indices vertex_index")) corner_list_ = &property;
  }

  void next() {
    if (record_bytes_ > 0) return next_record();
    if (encoding_ == Encoding::kText && !next_line())
      refuse_cut_short("at line ", reader_.line_number(), ", after ", done_, " of its ",
                       element_.rows, " ", excerpt(element_.name), " rows");
    double* value = values_.data();
    for (const Property& property : element_.properties)
      *value++ =
          property.length_type ? take_list(property, *property.length_type) : take(property.type);
    ++done_;
  }

  std::span<double> values() { return values_; }
  std::span<const double> corners() const { return corners_; }

 private:
  /// The quick way, for little-endian rows that hold no list.
  void next_record() {
    const char* bytes = reader_.take(record_bytes_).data();
    double* value = values_.data();
    for (const Property& property : element_.properties) {
      *value++ = load(property.type, bytes);
      bytes += size_of(property.type);
    }
  }

  bool next_line() {
    while (reader_.next_line(line_))
      if (!trimmed(line_).empty()) return true;
    return false;
  }

  double take(Scalar type) {
    if (encoding_ == Encoding::kText) return take_number(reader_, line_);
    const char* bytes = reader_.take(size_of(type)).data();
    return encoding_ == Encoding::kBigEndian ? load_big_endian(type, bytes) : load(type, bytes);
  }

  double take_list(const Property& property, Scalar length_type) {
    const double length = take(length_type);
    if (!(length >= 0 && length <= kMostPoints))
      refuse_damaged(excerpt(element_.name), " row ", done_ + 1, " has a list of length ", length);
    if (&property == corner_list_) corners_.clear();
    for (int k = 0; k < length; ++k) {
      const double item = take(property.type);
      if (&property == corner_list_) corners_.push_back(item);
    }
    return length;
  }

  FileReader& reader_;
  Encoding encoding_;
  const Element& element_;
  const Property* corner_list_ = nullptr;
  std::string_view line_;
  std::vector<double> values_;
  std::vector<double> corners_;
  std::size_t record_bytes_ = 0;  // Zero unless the rows can be read the quick way.
  std::uint64_t done_ = 0;
};

struct VertexLayout {
  std::vector<std::string> roles;
  std::array<int, 3> harmonics;  // The columns of a Gaussian splat's colour.
  ColourScale scale = ColourScale::kUnknown;
};

VertexLayout ply_layout(const Element& vertices) {
  std::vector<std::string> names;
  for (const Property& property : vertices.properties) {
    const bool unread = property.length_type || property.name.starts_with("f_rest_");
    constexpr std::string_view kCloudCompare = "scalar_";
    const std::size_t prefix = property.name.starts_with(kCloudCompare) ? kCloudCompare.size() : 0;
    names.push_back(unread ? std::string(kLeftOut) : property.name.substr(prefix));
  }
  VertexLayout layout{.harmonics = find_roles(names, {"f_dc_0", "f_dc_1", "f_dc_2"})};
  if (layout.harmonics[0] >= 0)
    for (int k = 0; k < 3; ++k) names[layout.harmonics[k]] = kColourChannels[k];
  layout.roles = roles_of(names);
  const int red = find_roles(layout.roles, kColourChannels)[0];
  if (red >= 0 && vertices.properties[red].type == Scalar::kUint8)
    layout.scale = ColourScale::kBytes;
  return layout;
}

/// From the coefficient of the constant spherical harmonic, to the range from 0 to 1.
double splat_colour(double coefficient) {
  return std::clamp(0.5 + coefficient * std::numbers::inv_sqrtpi / 2, 0.0, 1.0);
}

}  // namespace

ScanFile read_ply(FileReader& reader) {
  const PlyHeader header = read_ply_header(reader);
  const auto vertices =
      std::find_if(header.elements.begin(), header.elements.end(),
                   [](const Element& element) { return element.name == "vertex"; });
  if (vertices == header.elements.end())
    refuse("The PLY file has no vertex element, so no points. Export it with its vertices.");
  const VertexLayout layout = ply_layout(*vertices);
  ScanBuilder builder(layout.roles);

  for (auto element = header.elements.begin(); element != header.elements.end(); ++element) {
    const auto is_face = [](const Element& later) { return later.name == "face"; };
    if (element > vertices && std::none_of(element, header.elements.end(), is_face)) break;
    if (element->properties.empty()) continue;
    RowReader rows(reader, header.encoding.value_or(Encoding::kText), *element);
    if (element == vertices) builder.reserve(element->rows);
    const bool faces = is_face(*element);
    for (std::uint64_t row = 0; row < element->rows; ++row) {
      rows.next();
      if (faces) builder.add_polygon(rows.corners());
      if (element != vertices) continue;
      if (layout.harmonics[0] >= 0)
        for (const int k : layout.harmonics) rows.values()[k] = splat_colour(rows.values()[k]);
      builder.add(rows.values());
    }
  }
  ScanFile file = std::move(builder).finish("PLY", layout.scale);
  file.unit = header.unit;
  if (layout.harmonics[0] >= 0) file.notes.emplace_back(kSplatNote);
  return file;
}

}  // namespace alphasolid
