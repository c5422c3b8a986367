#pragma once

#include <vector>

#include "geometry/half_edge_mesh.h"
#include "solid/gaps.h"

namespace alphasolid {

/// Remeshes the gaps evenly and bends them as a thin plate that continues the surface around them,
/// as far as the mesh does not cross itself. Vertices from `samples` on are free to move.
/// Returns, for each face slot, whether it is in a gap.
Flags fair_gaps(HalfEdgeMesh& mesh, const std::vector<Gap>& gaps, int samples);

}  // namespace alphasolid
