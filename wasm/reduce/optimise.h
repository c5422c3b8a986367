#pragma once

#include "geometry/progress.h"
#include "reduce/fitted_mesh.h"

namespace alphasolid {

/// Mesh optimisation, the second phase of Hoppe et al. 1994: collapses, flips and vertex moves,
/// each judged by the distance to the targets. It puts vertices on the sharp edges and corners that
/// no sample lies on. No target leaves its allowance, and no part strays from `dense`.
void optimise(FittedMesh& fitted, const Mesh& dense, double tolerance, double noise,
              Progress& progress);

}  // namespace alphasolid
