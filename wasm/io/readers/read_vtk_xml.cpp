// VTK's XML formats for polygonal data and for grids with points (.vtp, .vtu and .vts).

#include <utility>

#include "io/decode/codecs.h"
#include "io/decode/numbers.h"
#include "io/decode/xml.h"
#include "io/merge.h"
#include "io/readers.h"
#include "io/readers/vtk_piece.h"
#include "io/refusal.h"

namespace alphasolid {
namespace {

/// Bytes as they are, or in base 64.
class EncodedBytes {
 public:
  EncodedBytes(std::string_view text, bool raw) : text_(text), raw_(raw) {}

  std::string take(std::uint64_t size) {
    if (size <= spare_.size() + text_.size() && size > spare_.size()) {
      const std::size_t wanted = size - spare_.size();
      spare_ += raw_ ? std::string(text_.substr(0, wanted)) : take_base64(text_, wanted);
      if (raw_) text_.remove_prefix(wanted);
    }
    if (size > spare_.size()) refuse_cut_short("inside one of its arrays");
    std::string bytes = std::exchange(spare_, spare_.substr(size));
    bytes.resize(size);
    return bytes;
  }

 private:
  std::string_view text_;
  bool raw_;
  std::string spare_;
};

class XmlVtk {
 public:
  /// Appended data need not be text, so the XML is closed before it.
  explicit XmlVtk(std::string_view text) {
    const std::size_t tag = text.find("<AppendedData");
    if (tag == std::string_view::npos) {
      root_ = parse_xml(text);
    } else {
      const std::size_t mark = text.find('_', tag);
      if (mark == std::string_view::npos) refuse_cut_short("before its appended data");
      root_ = parse_xml(concat(text.substr(0, mark), "</AppendedData></VTKFile>"));
      appended_ = text.substr(mark + 1);
    }
    const std::string_view compressor = root_.attribute("compressor");
    if (!compressor.empty() && compressor != "vtkZLibDataCompressor")
      refuse("The file is packed by ", excerpt(compressor),
             ", which is not available. Save it with zlib or with no compression.");
  }

  ScanFile read() const {
    const std::string_view type = root_.attribute("type");
    if (is_among(type, "ImageData RectilinearGrid")) refuse_vtk_volume();
    if (!is_among(type, "PolyData UnstructuredGrid StructuredGrid"))
      refuse("This VTK file of the type ", excerpt(type), " only lists others. Open those.");
    ScanFile file;
    for (const XmlElement& piece : root_[type].children)
      if (piece.name == "Piece" && piece.attribute("NumberOfPoints") != "0")
        merge(file, read_piece(piece).to_file("VTK XML"));
    if (!file.scan.views.empty()) file.scan.views = {{.end = file.scan.points.size()}};
    return file;
  }

 private:
  bool big_endian() const { return root_.attribute("byte_order") == "BigEndian"; }

  std::uint64_t take_size(EncodedBytes& bytes) const {
    const Scalar type =
        root_.attribute("header_type") == "UInt64" ? Scalar::kUint64 : Scalar::kUint32;
    const double size = Array::packed(bytes.take(size_of(type)), type, 1, big_endian()).at(0);
    if (size > INT32_MAX) refuse("An array is larger than 2 GB. Export fewer points.");
    return static_cast<std::uint64_t>(size);
  }

  /// The number of blocks, their size, the size of the last, and each one's size when packed.
  std::string take_blocks(EncodedBytes& bytes) const {
    constexpr std::uint64_t kMostExpansion = 1032;  // Of the deflate format.
    const std::uint64_t blocks = take_size(bytes), usual = take_size(bytes),
                        last = take_size(bytes);
    std::vector<std::uint64_t> packed_sizes;
    while (packed_sizes.size() < blocks) packed_sizes.push_back(take_size(bytes));
    std::string whole;
    for (std::uint64_t block = 0; block < blocks; ++block) {
      const std::string packed = bytes.take(packed_sizes[block]);
      const std::uint64_t size = block + 1 == blocks && last > 0 ? last : usual;
      const bool possible =
          size <= kMostExpansion * packed.size() && whole.size() + size <= INT32_MAX;
      if (possible) whole.resize(whole.size() + size);
      if (!possible || !inflate_zlib(packed, std::span(whole).last(size)))
        refuse_damaged("one of its arrays cannot be unpacked");
    }
    return whole;
  }

  Array read_array(const XmlElement& element) const {
    const auto type = vtk_scalar(element.attribute("type"));
    if (!type) refuse_damaged("one of its arrays is missing or holds no numbers");
    const std::uint64_t width = parse_count(element.attribute("NumberOfComponents")).value_or(1);
    std::string_view text = element.text;
    if (element.attribute("format") == "ascii")
      return Array::packed(take_text_numbers(text), Scalar::kFloat64, width);
    const bool appended = element.attribute("format") == "appended";
    const std::uint64_t offset = parse_count(element.attribute("offset")).value_or(0);
    if (appended) text = appended_.substr(std::min<std::uint64_t>(offset, appended_.size()));
    EncodedBytes bytes(text, appended && root_["AppendedData"].attribute("encoding") == "raw");
    const bool packed = !root_.attribute("compressor").empty();
    return Array::packed(packed ? take_blocks(bytes) : bytes.take(take_size(bytes)), *type, width,
                         big_endian());
  }

  void read_cells(const XmlElement& list, int type, VtkPiece& piece) const {
    VtkPiece::Cells cells{.type = type};
    for (const XmlElement& element : list.children) {
      const std::string_view name = element.attribute("Name");
      if (name == "connectivity") cells.corners = read_array(element);
      if (name == "types") piece.types = read_array(element);
      if (name != "offsets") continue;
      const Array ends = read_array(element);
      for (std::uint64_t k = 0; k < ends.rows; ++k) cells.ends.push_back(ends.at(k));
    }
    piece.cells.push_back(std::move(cells));
  }

  VtkPiece read_piece(const XmlElement& element) const {
    VtkPiece piece{.points = read_array(element["Points"]["DataArray"])};
    const XmlElement& data = element["PointData"];
    for (const XmlElement& array : data.children) {
      const std::string_view name = array.attribute("Name");
      if (!vtk_scalar(array.attribute("type")) || name == data.attribute("TCoords")) continue;
      Array& attribute = piece.attributes.emplace_back(read_array(array));
      const bool is_colour = name == data.attribute("Scalars") &&
                             array.attribute("type") == "UInt8" && attribute.width >= 3;
      attribute.name = name == data.attribute("Normals") ? "normals" : is_colour ? "colour" : name;
    }
    read_cells(element["Polys"], VtkPiece::kPolygon, piece);
    read_cells(element["Strips"], VtkPiece::kStrip, piece);
    read_cells(element["Cells"], 0, piece);
    return piece;
  }

  XmlElement root_;
  std::string_view appended_;
};

}  // namespace

ScanFile read_xml_vtk(FileReader& reader) { return XmlVtk(reader.take_rest()).read(); }

}  // namespace alphasolid
