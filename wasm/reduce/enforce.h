#pragma once

#include "geometry/progress.h"
#include "reduce/fitted_mesh.h"

namespace alphasolid {

/// Moves and adds vertices until every target is within its allowance, or is out of reach of any
/// edit that leaves the mesh sound.
void enforce_allowances(FittedMesh& fitted, Progress& progress);

}  // namespace alphasolid
