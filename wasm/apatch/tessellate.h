#pragma once

#include <vector>

#include "apatch/hull.h"
#include "surface/surface.h"

namespace alphasolid {

struct PatchMesh {
  Tessellation fine;  // Without its patch numbers.
  /// For each triangle: its base face, and the points of that face's plane that lift to its
  /// corners.
  std::vector<FaceId> faces;
  std::vector<std::array<Vec3f, 3>> weights;
  /// The base faces over which the surface folds, leaves the hull, or fails to meet at a crease.
  std::vector<FaceId> faults;
};

/// Lays a grid on each base face, as fine as its curvature needs, and lifts it to the surface.
/// Neighbours share their border's points, so there are no cracks. It stays within a small share
/// of `tolerance` of the patches.
PatchMesh tessellate(const HalfEdgeMesh& mesh, const SimplicialHull& hull, double tolerance);

}  // namespace alphasolid
