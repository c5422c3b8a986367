#pragma once

#include <vector>

#include "geometry/half_edge/half_edge_mesh.h"

namespace alphasolid {

struct ReorderedMesh {
  HalfEdgeMesh mesh;
  std::vector<HalfEdgeId> sources;  // For each of its half-edges, the one in the given mesh.
};

/// The same mesh without gaps, numbered as a walk over its faces meets them, which compresses well.
ReorderedMesh in_walking_order(const HalfEdgeMesh& mesh);

}  // namespace alphasolid
