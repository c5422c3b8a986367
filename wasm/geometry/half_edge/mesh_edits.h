#pragma once

#include <optional>

#include "geometry/half_edge/half_edge_mesh.h"

// The legal moves of Hoppe et al. 1994, figure 5. None changes the mesh's topology.

namespace alphasolid {

/// Merges an edge's ends at its midpoint. Nothing, if that would change the topology.
std::optional<MeshEdit> plan_collapse(const HalfEdgeMesh& mesh, HalfEdgeId edge);

/// Swaps an inner edge for the other diagonal, which is smooth. Nothing, if that edge exists.
std::optional<MeshEdit> plan_flip(const HalfEdgeMesh& mesh, HalfEdgeId edge);

/// Puts a new vertex at an edge's midpoint.
MeshEdit plan_split(const HalfEdgeMesh& mesh, HalfEdgeId edge);

/// Puts a new vertex at a face's centroid.
MeshEdit plan_poke(const HalfEdgeMesh& mesh, FaceId face);

/// Frees a vertex, so that it can be moved.
MeshEdit plan_move(const HalfEdgeMesh& mesh, VertexId vertex);

/// Makes an inner edge sharp if it is smooth, and smooth if it is sharp.
MeshEdit plan_retag(const HalfEdgeMesh& mesh, HalfEdgeId edge);

/// For an edit whose own faces are unchanged since it was planned: another flip may since have made
/// the same diagonal.
bool is_still_legal(const HalfEdgeMesh& mesh, const MeshEdit& edit);

}  // namespace alphasolid
