#pragma once

#include <vector>

#include "geometry/half_edge/half_edge_mesh.h"
#include "scan/clean.h"

namespace alphasolid {

/// Places where a wall or a slot is narrower than the samples' spacing, or where the mesh leaves
/// samples out. Theorem 6.1 does not hold there, so the shape may be wrong. The mesh's first
/// vertices are the samples.
std::vector<Vec3> undersampled_places(const HalfEdgeMesh& mesh, const Samples& samples);

}  // namespace alphasolid
