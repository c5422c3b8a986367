#pragma once

#include <string>
#include <string_view>

#include "geometry/progress.h"
#include "io/decode/byte_source.h"
#include "io/merge.h"
#include "io/neighbours.h"

namespace alphasolid {

inline const Neighbours kNoNeighbours{};

struct ReadOptions {
  /// What a text table's columns hold, such as "-,x,y,z,pressure": x, y, z, nx, ny, nz, red, green,
  /// blue, a field's name, or "-" to leave the column out. Empty to have them recognised.
  std::string columns;
  const Neighbours& neighbours = kNoNeighbours;
};

/// Reads any format of docs/formats.md, told by its content, or by its name if it has no signature.
/// Throws InputError, whose message starts with `name`.
ScanFile read_scan(const ByteSource& source, std::string_view name, const ReadOptions& options,
                   Progress& progress);

/// Whether a file that starts so is glTF, as JSON or as GLB.
bool is_gltf(std::string_view start);

}  // namespace alphasolid
