#pragma once

#include <string>
#include <vector>

#include "io/readers.h"
#include "io/table/table_dialect.h"

namespace alphasolid {

/// All that is needed to read a table's rows.
struct TableLayout {
  Dialect dialect;
  int first_row = 0;  // The number of lines above it.
  std::string tag;    // If not empty, only rows that start with this cell are points.
  std::string unit;
  bool degrees = false;  // As in ScanFile.
  TablePreview preview;
  std::vector<std::string> notes;
};

/// Works it out from the table's first lines. Throws InputError.
TableLayout find_layout(const std::vector<std::string>& lines, const TableHints& hints);

/// The roles that ReadOptions::columns gives a table of this width. Throws InputError.
std::vector<std::string> roles_given(std::string_view columns, int width);

std::string guessed_columns_note(const std::vector<std::string>& roles);

/// Whether a line among the rows is a new header, which has x, y and z in other columns.
bool moves_position(std::string_view line, const TableLayout& layout);

}  // namespace alphasolid
