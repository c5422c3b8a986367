#pragma once

#include "geometry/progress.h"
#include "reduce/fitted_mesh.h"
#include "reduce/leash.h"

namespace alphasolid {

/// Moves and adds vertices until every target is within its allowance, or is out of reach of any
/// edit that leaves the mesh sound and on its leash.
void enforce_allowances(FittedMesh& fitted, const Leash& leash, Progress& progress);

}  // namespace alphasolid
