#pragma once

#include <vector>

#include "reduce/distance_bound.h"
#include "reduce/fitted_mesh.h"

namespace alphasolid {

/// Finds the places where all the tangent planes around meet in one point and turn evenly about it,
/// and puts one vertex there. No sample lies on a cone's tip, so the mesh has left it blunt.
std::vector<VertexId> sharpen_cone_tips(FittedMesh& fitted, const DistanceBound& bound);

}  // namespace alphasolid
