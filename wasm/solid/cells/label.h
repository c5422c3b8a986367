#pragma once

#include <vector>

#include "geometry/delaunay/triangulation.h"
#include "scan/clean.h"

namespace alphasolid {

/// The alpha-solid with a local alpha. Oriented points vote for the cells around them, and a
/// minimum cut settles the votes; a face is cheap to cut where its alpha is small for the spacing
/// there. So a gap in the scan costs only its area, and the exterior cannot flood in through it.
/// `scaffold_sides` is 1 for each scaffold point that is inside, and -1 for one that is outside.
Labels label_cells(const Triangulation& cells, const Samples& samples,
                   const std::vector<Vec3>& normals, const std::vector<int>& scaffold_sides);

}  // namespace alphasolid
