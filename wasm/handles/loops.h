#pragma once

#include <vector>

#include "geometry/half_edge/half_edge_mesh.h"

namespace alphasolid {

using VertexLoop = std::vector<VertexId>;

/// Short loops of edges that do not cut the mesh in two, the shortest first. Each goes round a
/// bridge or a tunnel, and is no longer than `longest`. A handle may have several.
std::vector<VertexLoop> loops_round_handles(const HalfEdgeMesh& mesh, double longest);

double length_of(const HalfEdgeMesh& mesh, const VertexLoop& loop);

}  // namespace alphasolid
