#pragma once

#include "cad/segment/segmentation.h"
#include "geometry/progress.h"

namespace alphasolid::cad {

/// Grows the primitives that the points lie on to within their `noise`, and leaves the rest free.
Segmentation propose_faces(const ScanMesh& mesh, double noise, Progress& progress);

/// Lets them compete for the vertices, and proposes more where they fit badly.
void settle_faces(Segmentation& segmentation, Progress& progress);

}  // namespace alphasolid::cad
