// VTK's simple legacy format, versions 1 to 5.1, from the "File Formats" chapter of its manual.

#include "io/decode/codecs.h"
#include "io/decode/numbers.h"
#include "io/readers.h"
#include "io/readers/vtk_piece.h"
#include "io/refusal.h"

namespace alphasolid {
namespace {

class LegacyVtk {
 public:
  explicit LegacyVtk(std::string_view text) : text_(text) {
    take_line();
    take_line();  // The title.
    binary_ = next_section() == "binary";
  }

  ScanFile read() && {
    for (std::string keyword; !(keyword = next_section()).empty();) {
      if (is_among(keyword, "vertices lines polygons triangle_strips cells")) {
        read_cells(keyword);
      } else if (!read_structure(keyword)) {
        read_attribute(keyword);
      }
    }
    return piece_.to_file("VTK");
  }

 private:
  std::string_view take_line() {
    std::string_view line = text_.substr(0, text_.find('\n'));
    text_.remove_prefix(std::min(line.size() + 1, text_.size()));
    if (line.ends_with('\r')) line.remove_suffix(1);
    return trimmed(line);
  }

  /// Its keyword, which is empty at the end. The line's other words are left in `line_`.
  std::string next_section() {
    for (line_ = {}; line_.empty() && !text_.empty();) line_ = take_line();
    first_word_ = take_word(line_);
    std::string keyword = lower_case(first_word_);
    if (keyword == "metadata")  // It ends at a blank line.
      while (!take_line().empty()) continue;
    return keyword;
  }

  /// The next section, if it is this one.
  bool take_section(std::string_view keyword) {
    const std::string_view before = text_;
    std::string found = next_section();
    if (found == "metadata") found = next_section();
    if (found != keyword) text_ = before;
    return found == keyword;
  }

  std::uint64_t take_count() {
    const auto number = parse_count(take_word(line_));
    if (!number || *number > UINT32_MAX)
      refuse_damaged("its ", excerpt(first_word_), " has no count");
    return *number;
  }

  Array take_array(std::uint64_t rows, std::uint64_t width, std::string_view type_name) {
    const auto type = vtk_scalar(type_name);
    if (!type)
      refuse("VTK arrays of the type ", excerpt(type_name),
             " cannot be read. Remove that array, or save the file as VTP.");
    if (width > kMostColumns) refuse_damaged("an array has ", width, " components");
    std::string bytes;
    if (binary_) {
      bytes = text_.substr(0, std::min<std::uint64_t>(rows * width * size_of(*type), text_.size()));
      text_.remove_prefix(bytes.size());
    } else {
      bytes = take_text_numbers(text_, rows * width);
    }
    Array array =
        Array::packed(std::move(bytes), binary_ ? *type : Scalar::kFloat64, width, binary_);
    if (array.rows < rows)
      refuse_cut_short("after ", array.rows, " of the ", rows, " rows of ", excerpt(first_word_));
    return array;
  }

  bool read_structure(const std::string& keyword) {
    if (keyword == "dataset") {
      if (is_among(lower_case(take_word(line_)), "structured_points rectilinear_grid"))
        refuse_vtk_volume();
    } else if (keyword == "points") {
      const std::uint64_t rows = take_count();
      check_capacity(rows, 0);
      piece_.points = take_array(rows, 3, take_word(line_));
    } else if (keyword == "cell_types") {
      piece_.types = take_array(take_count(), 1, "int");
    } else if (keyword == "point_data" || keyword == "cell_data") {
      of_points_ = keyword == "point_data";
      items_ = take_count();
    } else {
      return keyword == "dimensions" || keyword == "metadata";
    }
    return true;
  }

  /// Up to version 4, each cell is a count and its corners. Version 5 has two arrays.
  void read_cells(const std::string& keyword) {
    const std::uint64_t first = take_count(), second = take_count();
    VtkPiece::Cells cells;
    if (take_section("offsets")) {
      const Array offsets = take_array(first, 1, take_word(line_));
      for (std::uint64_t k = 1; k < first; ++k) cells.ends.push_back(offsets.at(k));
      if (!take_section("connectivity")) refuse_damaged("its cells have no CONNECTIVITY");
      cells.corners = take_array(second, 1, take_word(line_));
    } else {
      const Array mixed = take_array(second, 1, "int");
      std::string corners;
      for (std::uint64_t at = 0; at < second;) {
        for (double left = mixed.at(at++); left > 0 && at < second; --left)
          store(corners, mixed.at(at++));
        cells.ends.push_back(static_cast<double>(corners.size()) / sizeof(double));
      }
      cells.corners = Array::packed(std::move(corners), Scalar::kFloat64, 1);
    }
    cells.type = keyword == "polygons"          ? VtkPiece::kPolygon
                 : keyword == "triangle_strips" ? VtkPiece::kStrip
                                                : 0;
    if (cells.type != 0 || keyword == "cells") piece_.cells.push_back(std::move(cells));
  }

  void keep(Array array, std::string_view name) {
    array.name = percent_decoded(name);
    if (of_points_) piece_.attributes.push_back(std::move(array));
  }

  void read_field_arrays() {
    for (std::uint64_t left = take_count(); left > 0; --left) {
      if (next_section() == "metadata") next_section();
      const std::string_view name = first_word_;
      if (name == "NULL_ARRAY") continue;
      const std::uint64_t width = take_count(), rows = take_count();
      keep(take_array(rows, width, take_word(line_)), name);
    }
  }

  void read_attribute(const std::string& keyword) {
    const std::string_view name = take_word(line_);
    const std::string_view colour_type = binary_ ? "unsigned_char" : "float";
    if (keyword == "field") {
      read_field_arrays();
    } else if (keyword == "scalars") {
      const std::string_view type = take_word(line_);
      const std::uint64_t width = trimmed(line_).empty() ? 1 : take_count();
      take_section("lookup_table");
      keep(take_array(items_, width, type), name);
    } else if (keyword == "color_scalars") {
      keep(take_array(items_, take_count(), colour_type), "colour");
    } else if (keyword == "vectors" || keyword == "normals") {
      keep(take_array(items_, 3, take_word(line_)), keyword == "normals" ? keyword : name);
    } else if (keyword == "lookup_table") {
      take_array(take_count(), 4, colour_type);
    } else if (keyword == "texture_coordinates") {
      const std::uint64_t width = take_count();
      take_array(items_, width, take_word(line_));
    } else if (is_among(keyword, "tensors tensors6 global_ids pedigree_ids edge_flags")) {
      take_array(items_,
                 keyword == "tensors"    ? 9
                 : keyword == "tensors6" ? 6
                                         : 1,
                 take_word(line_));
    } else {
      refuse_damaged("it has ", excerpt(first_word_), " in place of a VTK keyword");
    }
  }

  std::string_view text_;
  std::string_view line_;
  std::string_view first_word_;
  bool binary_ = false;
  bool of_points_ = false;
  std::uint64_t items_ = 0;  // That each attribute has a value for.
  VtkPiece piece_;
};

}  // namespace

ScanFile read_legacy_vtk(FileReader& reader) { return LegacyVtk(reader.take_rest()).read(); }

}  // namespace alphasolid
