#pragma once

#include <optional>

#include "io/scan_file.h"

namespace alphasolid {

/// A coarse mesh's vertices say too little about its shape. This gives them followed by points
/// spread evenly over its faces, with the fields interpolated. Gives nothing if the file has no
/// faces, or if its vertices are dense enough.
std::optional<Scan> sample_faces(const ScanFile& file);

}  // namespace alphasolid
