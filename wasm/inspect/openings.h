#pragma once

#include <vector>

#include "geometry/mesh.h"

namespace alphasolid::inspect {

/// The middle of each rim of an oriented manifold, the longest rim first.
std::vector<Vec3> opening_places(const Mesh& mesh);

}  // namespace alphasolid::inspect
