#include "io/readers/vtk_piece.h"

#include "io/column_names.h"
#include "io/decode/numbers.h"
#include "io/refusal.h"

namespace alphasolid {
namespace {

/// Only cells that are pieces of surface become faces.
void add_cells(const VtkPiece::Cells& cells, const std::optional<Array>& types,
               ScanBuilder& builder) {
  constexpr int kTriangle = 5, kQuadrilateral = 9;
  std::vector<double> corners;
  std::uint64_t next = 0;
  for (std::size_t cell = 0; cell < cells.ends.size(); ++cell) {
    const double end = cells.ends[cell];
    if (!(end <= static_cast<double>(cells.corners.rows)))
      refuse_damaged("its cell ", cell + 1, " has no corners");
    for (corners.clear(); static_cast<double>(next) + 1 <= end; ++next)
      corners.push_back(cells.corners.at(next));
    const double type =
        cells.type == 0 && types && cell < types->rows ? types->at(cell) : cells.type;
    if (type == VtkPiece::kStrip) builder.add_strip(corners);
    if (type == kTriangle || type == kQuadrilateral || type == VtkPiece::kPolygon)
      builder.add_polygon(corners);
  }
}

}  // namespace

ScanFile VtkPiece::to_file(std::string format) const {
  if (!points || points->width != 3)
    refuse("The VTK file has no points. Export it as polygonal data.");
  std::vector<Array> arrays = {*points};
  std::vector<std::string> names = {"x", "y", "z"};
  for (const Array& attribute : attributes) {
    if (attribute.rows != points->rows)
      refuse_damaged("its array ", excerpt(attribute.name), " has ", counted(attribute.rows, "row"),
                     " for ", counted(points->rows, "point"));
    const std::vector<std::string> own = column_names_of(arrays.emplace_back(attribute));
    names.insert(names.end(), own.begin(), own.end());
    if (names.size() > kMostColumns) refuse_damaged("its points have too many fields");
  }
  ScanBuilder builder(roles_of(names));
  builder.reserve(points->rows);
  std::vector<double> values;
  for (std::uint64_t row = 0; row < points->rows; ++row) {
    gather_row(arrays, row, values);
    builder.add(values);
  }
  for (const Cells& some : cells) add_cells(some, types, builder);
  return std::move(builder).finish(std::move(format));
}

std::optional<Scalar> vtk_scalar(std::string_view name) {
  constexpr std::array<std::string_view, 10> kNames = {"unsigned_char uint8",
                                                       "char signed_char int8",
                                                       "unsigned_short uint16",
                                                       "short int16",
                                                       "unsigned_int uint32",
                                                       "int vtkidtype vtktypeint32 int32",
                                                       "unsigned_long vtktypeuint64 uint64",
                                                       "long vtktypeint64 int64",
                                                       "float float32",
                                                       "double float64"};
  for (int type = 0; type < count(kNames); ++type)
    if (is_among(lower_case(name), kNames[type])) return static_cast<Scalar>(type);
  return {};
}

std::string take_text_numbers(std::string_view& text, std::uint64_t most) {
  constexpr std::string_view kSpace = " \t\r\n";
  std::string bytes;
  for (; most > 0; --most) {
    text.remove_prefix(std::min(text.find_first_not_of(kSpace), text.size()));
    const std::string_view word = text.substr(0, text.find_first_of(kSpace));
    if (word.empty()) break;
    const auto number = parse_number(word);
    if (!number) refuse_damaged("it has ", excerpt(word), " in place of a number");
    store(bytes, *number);
    text.remove_prefix(word.size());
  }
  return bytes;
}

void refuse_vtk_volume() {
  refuse(
      "The VTK file holds an image or a volume, not points. Contour it, for example in ParaView, "
      "and save the surface.");
}

}  // namespace alphasolid
