#pragma once

#include <string_view>

#include "io/file_reader.h"
#include "io/scan_file.h"

/// A reader for each format, behind read_scan. Each starts at the file's first character, and
/// throws InputError.
namespace alphasolid {

ScanFile read_ply(FileReader& reader);
ScanFile read_pcd(FileReader& reader);
ScanFile read_las(FileReader& reader);
ScanFile read_e57(FileReader& reader);
ScanFile read_ptx(FileReader& reader);
ScanFile read_obj(FileReader& reader);
ScanFile read_off(FileReader& reader);
ScanFile read_text_stl(FileReader& reader);
ScanFile read_binary_stl(FileReader& reader);

struct TableHints {
  std::string_view columns;  // As in ReadOptions.
  bool pts = false;          // Whether a line with one number is sure to count the rows after it.
};

ScanFile read_table(FileReader& reader, const TableHints& hints);

}  // namespace alphasolid
