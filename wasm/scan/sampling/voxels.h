#pragma once

#include <optional>
#include <vector>

#include "scan/scan.h"

namespace alphasolid {

/// The boundary of a segmentation, in the scan's coordinates.
struct VoxelBoundary {
  /// Points and outward normals on a smooth surface that parts the voxels from those left out.
  Scan surface;
  std::vector<int> outermost;  // The scan's points that lie beside it.
  double step;                 // The longest side of a voxel.
};

/// Nothing, unless the points are the centres of voxels that fill a body. A surface whose points
/// were rounded to a grid is hollow or ragged, and so is a fog.
std::optional<VoxelBoundary> voxel_boundary(const Scan& scan);

}  // namespace alphasolid
