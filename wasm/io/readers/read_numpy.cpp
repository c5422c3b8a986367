// NumPy Enhancement Proposal 1: the NPY format, versions 1 to 3. An NPZ file is a ZIP of them.

#include <algorithm>

#include "io/column_names.h"
#include "io/decode/array.h"
#include "io/decode/numbers.h"
#include "io/readers.h"
#include "io/refusal.h"
#include "io/sensor.h"
#include "io/table/guess_columns.h"
#include "io/table/table_layout.h"

namespace alphasolid {
namespace {

/// A plain array has one nameless column of any width, and a structured one a column for each
/// field.
struct NumpyArray {
  std::string name;
  std::vector<Array> columns;
  std::uint64_t grid_width = 1;  // Of an image of points.

  std::uint64_t rows() const { return columns[0].rows; }
  bool structured() const { return !columns[0].name.empty(); }
};

[[noreturn]] void refuse_numpy_header() { refuse_damaged("its NumPy header is malformed"); }

/// What follows a key of the header's dictionary.
std::string_view after_key(std::string_view header, std::string_view key) {
  const std::size_t colon = header.find(':', header.find(concat("'", key, "'")));
  if (colon == std::string_view::npos) refuse_numpy_header();
  return trimmed(header.substr(colon + 1));
}

std::string_view take_between(std::string_view& text, char opening, char closing) {
  const std::size_t begin = text.find(opening);
  const std::size_t end = begin == std::string_view::npos ? begin : text.find(closing, begin + 1);
  if (end == std::string_view::npos) refuse_numpy_header();
  const std::string_view inside = text.substr(begin + 1, end - begin - 1);
  text.remove_prefix(end + 1);
  return inside;
}

/// Axes of length one say nothing, and are left out.
std::vector<std::uint64_t> take_shape(std::string_view& text) {
  std::string list(take_between(text, '(', ')'));
  std::replace_if(
      list.begin(), list.end(), [](char c) { return !is_digit(c); }, ' ');
  std::vector<std::uint64_t> shape;
  for (const std::string& word : words_of(list)) {
    const auto length = parse_count(word);
    if (!length || *length > UINT32_MAX) refuse_numpy_header();
    if (*length != 1) shape.push_back(*length);
  }
  return shape;
}

void take_type(std::string_view& text, Array& array) {
  constexpr std::array<std::string_view, 10> kCodes = {"u1 b1", "i1", "u2", "i2", "u4",
                                                       "i4",    "u8", "i8", "f4", "f8"};
  const std::string_view code = take_between(text, '\'', '\'');
  const auto* found = std::find_if(kCodes.begin(), kCodes.end(), [&](std::string_view codes) {
    return !code.empty() && is_among(code.substr(1), codes);
  });
  if (found == kCodes.end())
    refuse("The array holds ", code == "|O" ? "pickled Python objects" : excerpt(code),
           ", not plain numbers. Save it as an array of float32 or float64.");
  array.type = static_cast<Scalar>(found - kCodes.begin());
  array.big_endian = code[0] == '>';
  array.column_stride = size_of(array.type);
}

/// From a list such as [('x', '<f4'), ('rgb', '|u1', (3,))].
std::vector<Array> record_columns(std::string_view text, Array column) {
  std::vector<Array> columns;
  const std::uint64_t start = column.offset;
  for (text = take_between(text, '[', ']'); text.find('\'') != std::string_view::npos;) {
    column.name = take_between(text, '\'', '\'');
    take_type(text, column);
    column.width = 1;
    if (text.starts_with(','))
      for (const std::uint64_t length : take_shape(text))
        column.width = std::min<std::uint64_t>(column.width * length, kMostColumns + 1);
    if (column.name.empty() || column.width > kMostColumns) refuse_numpy_header();
    columns.push_back(column);
    column.offset += column.width * size_of(column.type);
  }
  if (columns.empty()) refuse_numpy_header();
  for (Array& each : columns) each.row_stride = column.offset - start;
  return columns;
}

/// The points' own axis is the short one: the last, or else the first.
void lay_out(std::vector<std::uint64_t> shape, bool fortran, NumpyArray& array) {
  constexpr std::uint64_t kWidest = 16;
  Array& table = array.columns[0];
  const bool transposed =
      shape.size() > 1 && shape.front() >= 3 && shape.front() <= kWidest && shape.back() > kWidest;
  if (shape.size() > 1) {
    table.width = transposed ? shape.front() : shape.back();
    shape.erase(transposed ? shape.begin() : shape.end() - 1);
  }
  if (shape.size() > 2 || table.width > kMostColumns)
    refuse("The array is not a list of points. Save one of the shape (N, 3).");
  table.rows = shape.empty() ? 1 : shape[0] * (shape.size() == 2 ? shape[1] : 1);
  if (shape.size() == 2) array.grid_width = std::max<std::uint64_t>(shape[fortran ? 0 : 1], 1);
  table.row_stride = table.column_stride;
  check_capacity(table.rows, table.width);
  if (transposed == fortran) {
    table.row_stride *= table.width;
  } else {
    table.column_stride *= table.rows;
  }
}

NumpyArray parse_array(std::string content) {
  constexpr std::size_t kLengthAt = 8, kLeastBytes = 12;
  const auto bytes = std::make_shared<const std::string>(std::move(content));
  if (bytes->size() < kLeastBytes) refuse_cut_short("inside its NumPy header");
  const bool first_version = (*bytes)[6] == 1;
  const std::size_t begin = kLengthAt + (first_version ? 2 : 4);
  const std::string_view header = std::string_view(*bytes).substr(
      begin, first_version ? load<std::uint16_t>(bytes->data() + kLengthAt)
                           : load<std::uint32_t>(bytes->data() + kLengthAt));
  std::string_view type = after_key(header, "descr"), rest = after_key(header, "shape");
  const std::vector<std::uint64_t> shape = take_shape(rest);

  NumpyArray array{.columns = {{.bytes = bytes, .offset = begin + header.size()}}};
  if (type.starts_with('[')) {
    array.columns[0].rows = 1;
    for (const std::uint64_t length : shape) check_capacity(array.columns[0].rows *= length, 0);
    array.columns = record_columns(type, array.columns[0]);
  } else {
    take_type(type, array.columns[0]);
    lay_out(shape, after_key(header, "fortran_order").starts_with("True"), array);
  }
  for (const Array& column : array.columns) column.check();
  return array;
}

bool names_points(std::string_view name) {
  return is_among(lower_case(name),
                  "points point xyz vertices verts pos position positions coord coords coordinates "
                  "pts pc pcd cloud pointcloud point_cloud");
}

/// The columns of a plain array mean what those of a table with no header do.
void assign_columns(const Array& table, std::string_view columns, ScanFile& about) {
  constexpr std::uint64_t kJudgedRows = 1000, kShownRows = 8;
  if (table.width < 3)
    refuse("The array has only ", counted(table.width, "column"),
           ". A point needs three coordinates: x, y and z.");
  NumberRows rows(std::min(table.rows, kJudgedRows));
  for (int row = 0; row < count(rows); ++row) {
    gather_row({table}, row * table.rows / rows.size(), rows[row]);
    if (row >= static_cast<int>(kShownRows)) continue;
    std::vector<std::string>& cells = about.table.rows.emplace_back();
    for (const double value : rows[row]) cells.push_back(concat(static_cast<float>(value)));
  }
  std::vector<std::string>& roles = about.table.roles;
  if (!columns.empty()) {
    roles = roles_given(columns, static_cast<int>(table.width));
  } else if (table.width == 3) {
    roles = {"x", "y", "z"};
  } else {
    roles.resize(table.width);
    guess_columns(rows, roles);
    about.notes.push_back(guessed_columns_note(roles));
  }
}

/// `attributes` have a row for each of the points.
ScanFile read_points(const NumpyArray& points, const std::vector<Array>& attributes,
                     std::string_view columns, std::string format) {
  ScanFile about;
  std::vector<Array> arrays = points.columns;
  if (!points.structured()) assign_columns(arrays[0], columns, about);
  std::vector<std::string> names = about.table.roles;
  arrays.insert(arrays.end(), attributes.begin(), attributes.end());
  for (const Array& array : std::span(arrays).subspan(points.structured() ? 0 : 1)) {
    const std::vector<std::string> own = array.width == 3 && names_points(array.name)
                                             ? std::vector<std::string>{"x", "y", "z"}
                                             : column_names_of(array);
    names.insert(names.end(), own.begin(), own.end());
    if (names.size() > kMostColumns) refuse_damaged("its points have too many fields");
  }
  ScanBuilder builder(roles_of(names));
  builder.reserve(points.rows());
  builder.start_grid(points.grid_width, points.rows() / points.grid_width);
  std::vector<double> values;
  for (std::uint64_t row = 0; row < points.rows(); ++row) {
    gather_row(arrays, row, values);
    builder.add(values, row % points.grid_width, row / points.grid_width);
  }
  ScanFile file = std::move(builder).finish(std::move(format));
  for (View& view : file.scan.views)
    if (view.grid && sees_grid(Vec3::Zero(), file.scan.points, *view.grid))
      view.sensor = Vec3::Zero();
  file.table = std::move(about.table);
  file.notes.insert(file.notes.end(), about.notes.begin(), about.notes.end());
  return file;
}

/// Higher for an array that is more surely the points, and zero for one that cannot be.
int promise_of(const NumpyArray& array) {
  Array first = array.columns[0];
  if (!array.structured() && first.width < 3) return 0;
  if (names_points(array.name)) return 3;
  first.name = array.name;
  if (is_among(column_names_of(first)[0], "nx red")) return 0;
  return array.structured() || first.type >= Scalar::kFloat32 ? 2 : 1;
}

}  // namespace

ScanFile read_npy(FileReader& reader, std::string_view columns) {
  return read_points(parse_array(reader.take_rest()), {}, columns, "NPY");
}

ScanFile read_npz(const Neighbours& archive, std::string_view columns) {
  constexpr std::string_view kEnding = ".npy";
  std::vector<NumpyArray> arrays;
  std::vector<std::string> notes;
  for (const std::string& path : archive.members()) {
    if (!path.ends_with(kEnding)) continue;
    std::string bytes = archive.bytes(path).value_or("");
    try {
      arrays.push_back(parse_array(std::move(bytes)));
      arrays.back().name = path.substr(0, path.size() - kEnding.size());
    } catch (const InputError& error) {
      notes.push_back(concat("Left out ", excerpt(path), ". ", error.what()));
    }
  }
  const auto points = std::max_element(arrays.begin(), arrays.end(), [](auto& a, auto& b) {
    return std::pair(promise_of(a), a.rows()) < std::pair(promise_of(b), b.rows());
  });
  if (points == arrays.end() || promise_of(*points) == 0)
    refuse("None of the arrays is a list of points. Save one of the shape (N, 3) as \"points\".",
           notes.empty() ? "" : " " + notes[0]);
  std::vector<Array> attributes;
  for (const NumpyArray& array : arrays)
    if (&array != &*points && !array.structured() && array.rows() == points->rows())
      attributes.emplace_back(array.columns[0]).name = array.name;
  ScanFile file = read_points(*points, attributes, columns, "NPZ");
  if (arrays.size() > 1 && !names_points(points->name))
    notes.push_back(concat("Took the array ", excerpt(points->name), " as the points."));
  file.notes.insert(file.notes.end(), notes.begin(), notes.end());
  return file;
}

}  // namespace alphasolid
