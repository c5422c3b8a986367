#pragma once

#include "geometry/progress.h"
#include "reduce/distance_bound.h"
#include "reduce/fitted_mesh.h"
#include "reduce/reduce.h"

namespace alphasolid {

/// Mesh optimisation, the second phase of Hoppe et al. 1994: collapses, flips and vertex moves,
/// each judged by the distance to the targets. It puts vertices on the sharp edges and corners that
/// no sample lies on. No target leaves its allowance, and no edit breaks the bound.
/// A `rough` scan that shows no creases is kept from making steep edges.
void optimise(FittedMesh& fitted, const DistanceBound& bound, const ReduceOptions& options,
              bool rough, Progress& progress);

}  // namespace alphasolid
