#pragma once

#include <optional>

#include "geometry/progress.h"
#include "reduce/tagged_mesh.h"
#include "scan/clean.h"
#include "solid/solid.h"

namespace alphasolid {

struct ReduceOptions {
  double tolerance = 0.005;  // In unit coordinates.
  /// Edges that bend more are creases, and no others. Nothing, to go by the evidence of the points.
  std::optional<double> crease_angle;
};

/// Removes and moves vertices while every point stays within the promised tolerance of the mesh.
/// Keeps the topology and the sharp edges, so it may stop well inside the tolerance.
/// Bernardini et al. 1997, section 7, with the mesh optimisation of Hoppe et al. 1994.
TaggedMesh reduce(const Solid& solid, const CleanScan& scan, const ReduceOptions& given,
                  Progress& progress);

}  // namespace alphasolid
