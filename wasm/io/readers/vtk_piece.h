#pragma once

#include <optional>
#include <vector>

#include "io/decode/array.h"

namespace alphasolid {

/// What VTK's legacy and XML files have in common.
struct VtkPiece {
  struct Cells {
    Array corners;
    std::vector<double> ends;  // For each cell, in `corners`.
    int type = 0;              // VTK's number for all of them, or zero if `types` has each one's.
  };
  static constexpr int kStrip = 6, kPolygon = 7;

  std::optional<Array> points;
  std::vector<Array> attributes;
  std::vector<Cells> cells;
  std::optional<Array> types;

  /// Throws InputError.
  ScanFile to_file(std::string format) const;
};

/// Of either format: "unsigned_char" or "UInt8".
std::optional<Scalar> vtk_scalar(std::string_view name);

/// Removes up to `most` words from `text`, and gives them as doubles. Throws InputError.
std::string take_text_numbers(std::string_view& text, std::uint64_t most = UINT64_MAX);

[[noreturn]] void refuse_vtk_volume();

}  // namespace alphasolid
