#pragma once

#include <span>

#include "brep/brep.h"
#include "geometry/mesh.h"

namespace alphasolid::brep {

/// Sorts the faces into bodies with their cavities, and open shells. `mesh` is a manifold near
/// them, and `faces` has the face of each of its triangles.
void gather_shells(const Mesh& mesh, std::span<const int> faces, Brep& brep);

}  // namespace alphasolid::brep
