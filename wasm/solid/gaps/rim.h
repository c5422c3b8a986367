#pragma once

#include <vector>

#include "geometry/half_edge/half_edge_mesh.h"
#include "scan/clean.h"
#include "solid/gaps/gaps.h"

namespace alphasolid {

/// Tidies the rims that opening the gaps left: peels off faces that fold back, takes in the samples
/// that lie just beyond, and bridges notches. The mesh's first vertices are the samples.
void tidy_rims(HalfEdgeMesh& mesh, const Samples& samples, double coarseness);

/// Closes each boundary loop that is no wider than `radius`, or `spacings` times the spacing there,
/// unless that would make the mesh cross itself. Returns the new faces.
std::vector<Gap> close_small_loops(HalfEdgeMesh& mesh, const Samples& samples, double radius,
                                   double spacings);

}  // namespace alphasolid
