#pragma once

#include "geometry/half_edge/half_edge_mesh.h"

namespace alphasolid {

/// How well formed some faces are, together with the edges that join them to the rest.
struct PatchShape {
  double least_quality = 1;
  double awkwardness = 0;   // The sum of the reciprocal qualities.
  double largest_bend = 0;  // At any edge.
  double largest_smooth_bend = 0;
  double roughness = 0;  // The sum of each edge's length times its bend.
};

/// Of the faces that an edit would remove, and of those that it would add.
PatchShape shape_before(const HalfEdgeMesh& mesh, const MeshEdit& edit);
PatchShape shape_after(const HalfEdgeMesh& mesh, const MeshEdit& edit);

}  // namespace alphasolid
