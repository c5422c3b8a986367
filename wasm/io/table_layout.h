#pragma once

#include <string>
#include <vector>

#include "io/readers.h"
#include "io/table_dialect.h"

namespace alphasolid {

/// All that is needed to read a table's rows.
struct TableLayout {
  Dialect dialect;
  int first_row = 0;  // The number of lines above it.
  std::string tag;    // If not empty, only rows that start with this cell are points.
  std::string unit;
  TablePreview preview;
  std::vector<std::string> notes;
};

/// Works it out from the table's first lines. Throws InputError.
TableLayout find_layout(const std::vector<std::string>& lines, const TableHints& hints);

}  // namespace alphasolid
