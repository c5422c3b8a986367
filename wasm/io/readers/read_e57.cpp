// ASTM E2807, the E57 format: an XML table of contents, and a binary section for each scan.

#include <charconv>

#include "io/column_names.h"
#include "io/decode/numbers.h"
#include "io/decode/scalar.h"
#include "io/decode/xml.h"
#include "io/merge.h"
#include "io/readers.h"
#include "io/readers/e57_pages.h"
#include "io/refusal.h"
#include "io/scan_builder.h"
#include "io/sensor.h"
#include "scan/colour.h"

namespace alphasolid {
namespace {

double real(std::string_view text, double otherwise) {
  if (text.empty()) return otherwise;
  const auto number = parse_number(text);
  if (!number) refuse_damaged("its XML section has ", excerpt(text), " in place of a number");
  return *number;
}

std::int64_t integer(std::string_view text, std::int64_t otherwise) {
  std::int64_t value = otherwise;
  if (!text.empty() &&
      std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc())
    refuse_damaged("its XML section has ", excerpt(text), " in place of an integer");
  return value;
}

/// An element with no text is zero.
double value_of(const XmlElement& element, double if_absent = 0) {
  if (element.name.empty()) return if_absent;
  return real(element.text, 0) * real(element.attribute("scale"), 1) +
         real(element.attribute("offset"), 0);
}

/// The values of one field of the records, which arrive in packets and are packed bit by bit.
class Stream {
 public:
  explicit Stream(const XmlElement& field)
      : real_(field.attribute("type") == "Float"),
        text_(field.attribute("type") == "String"),
        scale_(real(field.attribute("scale"), 1)),
        shift_(real(field.attribute("offset"), 0)) {
    if (real_) {
      bits_ = field.attribute("precision") == "single" ? 32 : 64;
    } else if (!text_) {
      minimum_ = integer(field.attribute("minimum"), INT64_MIN);
      bits_ = static_cast<int>(
          std::bit_width(integer(field.attribute("maximum"), INT64_MAX) - minimum_));
    }
  }

  int bits() const { return bits_; }

  void feed(std::string_view bytes) {
    if (bits_ == 0) return;
    bytes_.resize(bytes_.size() - kPadding);
    bytes_.erase(0, position_ / 8).append(bytes).append(kPadding, '\0');
    position_ %= 8;
  }

  std::uint64_t available() const {
    return bits_ == 0 ? UINT64_MAX
                      : (8 * std::uint64_t{bytes_.size() - kPadding} - position_) / bits_;
  }

  double next() {
    if (text_) return kGap;
    const char* at = bytes_.data() + position_ / 8;
    const auto skip = static_cast<int>(position_ % 8);
    position_ += bits_;
    if (real_) return bits_ == 32 ? load<float>(at) : load<double>(at);
    std::uint64_t raw = load<std::uint64_t>(at) >> skip;
    if (skip + bits_ > 64) raw |= std::uint64_t{load<std::uint8_t>(at + 8)} << (64 - skip);
    if (bits_ < 64) raw &= (std::uint64_t{1} << bits_) - 1;
    return static_cast<double>(static_cast<std::int64_t>(minimum_ + raw)) * scale_ + shift_;
  }

 private:
  static constexpr std::size_t kPadding = 8;  // So that a whole word can be loaded at the end.

  bool real_;
  bool text_;
  double scale_;
  double shift_;
  std::uint64_t minimum_ = 0;
  int bits_ = 0;
  std::string bytes_ = std::string(kPadding, '\0');
  std::uint64_t position_ = 0;  // In bits.
};

void list_fields(const XmlElement& parent, std::vector<const XmlElement*>& fields) {
  for (const XmlElement& child : parent.children) {
    if (is_among(child.attribute("type"), "Structure Vector")) {
      list_fields(child, fields);
    } else {
      fields.push_back(&child);
    }
  }
}

Eigen::Isometry3d pose_of(const XmlElement& scan) {
  const XmlElement &turn = scan["pose"]["rotation"], &move = scan["pose"]["translation"];
  const Eigen::Quaterniond rotation(value_of(turn["w"], 1), value_of(turn["x"]),
                                    value_of(turn["y"]), value_of(turn["z"]));
  return Eigen::Translation3d(value_of(move["x"]), value_of(move["y"]), value_of(move["z"])) *
         rotation.normalized();
}

/// Turns a scan's records into rows: placed, Cartesian, with gaps where they are marked invalid.
class Records {
 public:
  Records(const XmlElement& scan, const std::vector<const XmlElement*>& fields)
      : pose_(pose_of(scan)) {
    std::vector<std::string> names;
    names.reserve(fields.size());
    for (const XmlElement* field : fields)
      names.push_back(field->name.substr(field->name.find(':') + 1));
    position_ = find_roles(names, {"cartesianX", "cartesianY", "cartesianZ"});
    spherical_ = position_[0] < 0;
    if (spherical_)
      position_ = find_roles(names, {"sphericalRange", "sphericalAzimuth", "sphericalElevation"});
    for (int column = 0; column < count(names); ++column) note_flag(names, column);
    for (std::string& name : names)
      if (name.starts_with("spherical") || name.starts_with("cartesian") ||
          is_among(name, kBookkeeping))
        name = kLeftOut;
    if (position_[0] >= 0)
      for (int k = 0; k < 3; ++k) names[position_[k]] = kPositionRoles[k];
    roles_ = roles_of(names);
    normal_ = find_roles(roles_, kNormalRoles);
    colour_ = find_roles(roles_, kColourChannels);
    if (colour_[0] < 0) return;
    const double declared = real(fields[colour_[0]]->attribute("maximum"), 0);
    const double brightest = value_of(scan["colorLimits"]["colorRedMaximum"], declared);
    if (brightest > 0 && brightest <= UINT16_MAX) colour_factor_ = 255 / brightest;
  }

  const std::vector<std::string>& roles() const { return roles_; }
  bool spherical() const { return spherical_; }
  ColourScale scale() const { return colour_factor_ ? ColourScale::kBytes : ColourScale::kUnknown; }

  void convert(std::span<double> row) const {
    const auto get = [&](const std::array<int, 3>& at) {
      return Vec3(row[at[0]], row[at[1]], row[at[2]]);
    };
    const auto set = [&](const std::array<int, 3>& at, const Vec3& value) {
      for (int k = 0; k < 3; ++k) row[at[k]] = value[k];
    };
    set(position_, pose_ * (spherical_ ? from_spherical(get(position_)) : get(position_)));
    if (normal_[0] >= 0) set(normal_, pose_.linear() * get(normal_));
    if (colour_factor_) set(colour_, *colour_factor_ * get(colour_));
    for (const auto& [flag, column] : flags_)
      if (row[flag] != 0) row[column] = kGap;
  }

 private:
  static constexpr std::string_view kBookkeeping =
      "rowIndex columnIndex isColorInvalid isIntensityInvalid isTimeStampInvalid";

  static Vec3 from_spherical(const Vec3& given) {
    const double range = given[0], azimuth = given[1], elevation = given[2];
    return range * Vec3(std::cos(elevation) * std::cos(azimuth),
                        std::cos(elevation) * std::sin(azimuth), std::sin(elevation));
  }

  void note_flag(const std::vector<std::string>& names, int flag) {
    const std::string& name = names[flag];
    const std::string_view governed = name == "isColorInvalid" ? "colorRed colorGreen colorBlue"
                                      : name == "isIntensityInvalid" ? "intensity"
                                      : name == "isTimeStampInvalid" ? "timeStamp"
                                      : name == "sphericalInvalidState" && spherical_
                                          ? "sphericalRange"
                                      : name == "cartesianInvalidState" ? "cartesianX"
                                                                        : "";
    for (int column = 0; column < count(names); ++column)
      if (is_among(names[column], governed)) flags_.push_back({flag, column});
  }

  Eigen::Isometry3d pose_;
  std::vector<std::string> roles_;
  std::array<int, 3> position_{}, normal_{}, colour_{};
  bool spherical_ = false;
  std::optional<double> colour_factor_;
  std::vector<std::array<int, 2>> flags_;  // A flag's column, and one that it makes invalid.
};

/// Where a structured scan's records have their column or their row, and the range of that.
struct GridAxis {
  int field = -1;
  double first = 0;
  std::uint64_t size = 0;

  GridAxis(const XmlElement& scan, const std::vector<const XmlElement*>& fields,
           const std::string& axis) {
    for (int k = 0; k < count(fields); ++k)
      if (fields[k]->name == axis + "Index") field = k;
    if (field < 0) return;
    const XmlElement& bounds = scan["indexBounds"];
    first = value_of(bounds[axis + "Minimum"], real(fields[field]->attribute("minimum"), 0));
    size = 1 + steps_to(value_of(bounds[axis + "Maximum"],
                                 real(fields[field]->attribute("maximum"), -1)));
  }

  std::uint64_t in(std::span<const double> row) const {
    return field < 0 ? 0 : steps_to(row[field]);
  }

 private:
  std::uint64_t steps_to(double index) const {
    return index >= first && index - first < UINT32_MAX ? static_cast<std::uint64_t>(index - first)
                                                        : UINT32_MAX;
  }
};

/// A scan's origin is its sensor, unless a program has merged or shifted the points. Such programs
/// write no grid, no angles and no rotation.
void describe_view(const XmlElement& scan, bool spherical, std::span<const Vec3> points,
                   View& view) {
  view.name = readable(trimmed(scan["name"].text));
  view.pose = pose_of(scan);
  const Vec3 origin = view.pose.translation();
  if (spherical ||
      (view.grid ? sees_grid(origin, points, *view.grid) : !view.pose.linear().isIdentity()))
    view.sensor = origin;
}

/// Index packets and empty ones hold no records.
void feed_packet(E57Pages& pages, std::vector<Stream>& streams) {
  constexpr std::size_t kStartBytes = 4;
  constexpr char kDataPacket = 1, kLastPacketType = 2;
  const auto check = [](bool holds) {
    if (!holds) refuse_damaged("a packet of its points is malformed");
  };
  const std::string start = pages.take(kStartBytes);
  const std::size_t length = load<std::uint16_t>(start.data() + 2) + 1;
  check(length >= kStartBytes && load<std::uint8_t>(start.data()) <= kLastPacketType);
  const std::string packet = pages.take(length - kStartBytes);
  if (start[0] != kDataPacket) return;
  std::size_t offset = 2 + 2 * streams.size();
  check(offset <= packet.size() && load<std::uint16_t>(packet.data()) == streams.size());
  for (std::size_t k = 0; k < streams.size(); ++k) {
    const std::size_t bytes = load<std::uint16_t>(packet.data() + 2 + 2 * k);
    check(offset + bytes <= packet.size());
    streams[k].feed(std::string_view(packet).substr(offset, bytes));
    offset += bytes;
  }
}

ScanFile read_one_scan(const XmlElement& scan, E57Pages& pages, std::uint64_t file_bytes) {
  constexpr std::size_t kSectionHeaderBytes = 32;
  const std::uint64_t total = integer(scan["points"].attribute("recordCount"), 0);
  std::vector<const XmlElement*> fields;
  list_fields(scan["points"]["prototype"], fields);
  if (fields.size() > kMostColumns) refuse_damaged("its points have too many fields");
  std::vector<Stream> streams;
  std::uint64_t bits = 0;
  for (const XmlElement* field : fields) bits += streams.emplace_back(*field).bits();
  if (total > 8 * file_bytes / std::max<std::uint64_t>(bits, 1))
    refuse_damaged("it has no room for its ", counted(total, "point"));

  const Records records(scan, fields);
  ScanBuilder builder(records.roles());
  builder.reserve(total);
  const GridAxis columns(scan, fields, "column"), rows(scan, fields, "row");
  builder.start_grid(columns.size, rows.size);
  pages.seek(integer(scan["points"].attribute("fileOffset"), 0));
  pages.seek(load<std::uint64_t>(pages.take(kSectionHeaderBytes).data() + 16));
  std::vector<double> row(streams.size());
  for (std::uint64_t left = total; left > 0;) {
    std::uint64_t ready = left;
    for (const Stream& stream : streams) ready = std::min(ready, stream.available());
    if (ready == 0) feed_packet(pages, streams);
    for (left -= ready; ready > 0; --ready) {
      for (int k = 0; k < count(row); ++k) row[k] = streams[k].next();
      records.convert(row);
      builder.add(row, columns.in(row), rows.in(row));
    }
  }
  ScanFile file = std::move(builder).finish("E57", records.scale());
  for (View& view : file.scan.views)
    describe_view(scan, records.spherical(), file.scan.points, view);
  return file;
}

}  // namespace

ScanFile read_e57(FileReader& reader) {
  constexpr std::size_t kHeaderBytes = 48;
  const std::string header(reader.take(kHeaderBytes));
  const auto length = load<std::uint64_t>(header.data() + 16);
  if (length > reader.size()) refuse_cut_short("at byte ", reader.size(), " of ", length);
  if (load<std::uint64_t>(header.data() + 40) != E57Pages::kPageBytes)
    refuse_damaged("its pages are not ", E57Pages::kPageBytes, " bytes long");

  E57Pages pages(reader);
  pages.seek(load<std::uint64_t>(header.data() + 24));
  const XmlElement root = parse_xml(pages.take(load<std::uint64_t>(header.data() + 32)));
  std::uint64_t total = 0;
  for (const XmlElement& scan : root["data3D"].children)
    check_capacity(total += integer(scan["points"].attribute("recordCount"), 0), 0);

  ScanFile file;
  for (const XmlElement& scan : root["data3D"].children)
    if (integer(scan["points"].attribute("recordCount"), 0) != 0)
      merge(file, read_one_scan(scan, pages, reader.size()));
  file.unit = kMetres;
  return file;
}

}  // namespace alphasolid
