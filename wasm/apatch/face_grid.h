#pragma once

#include <array>
#include <vector>

#include "geometry/mesh.h"

namespace alphasolid {

/// A triangle cut into smaller ones: a regular grid inside, stitched to sides that each have their
/// own number of segments.
struct FaceGrid {
  FaceGrid(const std::array<int, 3>& segments, int inner_segments);

  /// The nodes run round the sides, starting at corner 0. The inner ones follow.
  std::vector<Vec3> inner_weights;
  std::vector<Triangle> triangles;
};

}  // namespace alphasolid
