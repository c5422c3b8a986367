#pragma once

#include "geometry/progress.h"
#include "reduce/tagged_mesh.h"
#include "scan/clean.h"
#include "solid/solid.h"

namespace alphasolid {

struct ReduceOptions {
  double tolerance = 0.005;  // In unit coordinates.
};

/// Removes and moves vertices while every point stays within the promised tolerance of the mesh.
/// Keeps the topology and the sharp edges, so it may stop well inside the tolerance.
/// Bernardini et al. 1997, section 7, with the mesh optimisation of Hoppe et al. 1994.
TaggedMesh reduce(const Solid& solid, const CleanScan& scan, const ReduceOptions& options,
                  Progress& progress);

}  // namespace alphasolid
