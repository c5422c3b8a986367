#pragma once

#include <vector>

#include "geometry/half_edge/half_edge_mesh.h"

namespace alphasolid {

/// Short loops of edges that do not cut the mesh in two, the shortest first. Each goes round a
/// bridge or a tunnel, and is no longer than `longest`. A handle may have several.
std::vector<std::vector<VertexId>> loops_round_handles(const HalfEdgeMesh& mesh, double longest);

}  // namespace alphasolid
