#pragma once

#include "apatch/hull.h"
#include "surface/surface.h"

namespace alphasolid {

/// Every sheet on which a cell's cubic is zero within its tetrahedron, by marching tetrahedra.
/// The triangles share no vertex, and face the positive side.
Tessellation zero_set(const HullCell& cell);

}  // namespace alphasolid
