#pragma once

#include "geometry/progress.h"
#include "reduce/distance_bound.h"
#include "reduce/fitted_mesh.h"

namespace alphasolid {

/// Moves and adds vertices until every target is within its allowance, or is out of reach of any
/// edit that leaves the mesh sound and within the bound.
void enforce_allowances(FittedMesh& fitted, const DistanceBound& bound, Progress& progress);

}  // namespace alphasolid
