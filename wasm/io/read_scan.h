#pragma once

#include <string>
#include <string_view>

#include "geometry/progress.h"
#include "io/byte_source.h"
#include "io/scan_file.h"

namespace alphasolid {

struct ReadOptions {
  /// What a text table's columns hold, such as "-,x,y,z,pressure": x, y, z, nx, ny, nz, red, green,
  /// blue, a field's name, or "-" to leave the column out. Empty to have them recognised.
  std::string columns;
};

/// Reads PLY, PCD, LAS, E57, PTX, OBJ, OFF, STL or a text table, told apart by their content.
/// Throws InputError, whose message starts with `name`.
ScanFile read_scan(const ByteSource& source, std::string_view name, const ReadOptions& options,
                   Progress& progress);

/// Adds another view of the same object. A field that only one of them has gets gaps.
/// Throws InputError if they hold too many points together.
void merge(ScanFile& whole, ScanFile part);

}  // namespace alphasolid
