#pragma once

#include "geometry/mesh.h"
#include "geometry/progress.h"
#include "reduce/distance_bound.h"

namespace alphasolid {

/// A quick first pass that never looks at the points: collapses the edges whose quadric error is
/// far below `tolerance`. Keeps the topology, and never makes the mesh cross itself.
Mesh decimate(const Mesh& dense, const DistanceBound& bound, double tolerance, Progress& progress);

}  // namespace alphasolid
