#pragma once

#include <optional>
#include <string>
#include <vector>

#include "align/align.h"

namespace alphasolid {

struct PrepareOptions {
  bool remove_table = false;
  bool align = false;
  std::vector<PickedPoints> picks;
};

/// What was done to a scan, and what might have been.
struct Preparation {
  struct AlignedView {
    std::string name;
    ViewAlignment alignment;
    Eigen::Isometry3d pose;      // From the view's own coordinates, so with its file's pose.
    std::vector<Vec3> left_out;  // Some of its points, if it could not be placed.
  };

  std::optional<Scan> scan;        // Unless nothing was asked for.
  std::vector<AlignedView> views;  // Empty unless they were aligned.
  std::vector<int> sources;        // For each point, its index before, or -1.
  int tables = 0;                  // That were found, and removed if that was asked.
  int table_points = 0;            // That were removed.
  int base_points = 0;             // That were added in their place, as a view of their own.
  std::optional<Vec3> up;          // From the first table that was removed.
  bool out_of_register = false;
};

/// Takes the table away, brings the views into register, and closes the object where it stood.
/// What was not asked for is only looked for.
Preparation prepare(const Scan& scan, const PrepareOptions& options, Progress& progress);

}  // namespace alphasolid
