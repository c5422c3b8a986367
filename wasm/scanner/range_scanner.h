#pragma once

#include <cstdint>
#include <optional>

#include "scan/scan.h"
#include "scanner/shapes.h"

namespace alphasolid {

/// Lengths are in the shape's own units.
struct RangeScannerOptions {
  int views = 8;
  double pitch = 0.04;  // Between the rays, at the shape's centre.
  std::uint64_t seed = 1;
  double noise = 0;       // Standard deviation along the rays.
  double shiny = 1;       // How many times noisier the part with x > 0.3 is.
  double steps = 0;       // Depth is rounded to this.
  double drift = 0;       // Each view is out of register by about this much.
  bool standing = false;  // Whether the shape is seen only from above, so that its base is not.
  std::optional<double> table;  // The height of a round one that it stands on.
};

/// Scans the shape as a depth camera would, view by view: only what faces the sensor gives a point.
/// Each view has its sensor and its grid.
Scan range_scan(const Shape& shape, const RangeScannerOptions& options = {});

/// Points `along` apart on the contours of planes that are `across` apart in z, as in a CT scan.
Scan section_scan(const Shape& shape, double along, double across);

/// The centres of the voxels of this size that lie inside the shape.
Scan voxel_scan(const Shape& shape, const Vec3& voxel);

}  // namespace alphasolid
