#pragma once

#include <vector>

#include "apatch/tiles.h"
#include "surface/surface.h"

namespace alphasolid {

struct PatchMesh {
  Tessellation fine;  // Without its patch numbers.
  /// For each triangle: its base face, and the points of that face's plane that lift to its
  /// corners.
  std::vector<FaceId> faces;
  std::vector<std::array<Vec3f, 3>> weights;
};

/// Joins the tiles of the `chosen` face slots into one mesh, with no cracks between them.
PatchMesh join_tiles(const HalfEdgeMesh& mesh, const Tiling& tiling, const Flags& chosen);

/// The whole surface.
PatchMesh tessellate(const HalfEdgeMesh& mesh, const SimplicialHull& hull, double tolerance);

}  // namespace alphasolid
