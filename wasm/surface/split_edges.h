#pragma once

#include <vector>

#include "geometry/half_edge/half_edge_mesh.h"
#include "surface/surface.h"

namespace alphasolid {

/// One half of each edge that has an end from `first_vertex` on.
std::vector<HalfEdgeId> edges_from(const HalfEdgeMesh& mesh, int first_vertex);

/// Halves these edges of `linked`, which is the mesh of `coarse`, and others to keep the triangles
/// in shape. New vertices come last, and lie on the old triangles. `coarse` need not have normals
/// or patches.
Tessellation split_edges(const Tessellation& coarse, const HalfEdgeMesh& linked,
                         std::vector<HalfEdgeId> edges);

}  // namespace alphasolid
