#pragma once

#include <vector>

#include "geometry/mesh.h"
#include "scan/clean.h"

namespace alphasolid {

/// Where a wall is thinner than the spacing, cells poke through it and the boundary gets pinholes.
/// These are the places where one of its faces joins samples that face apart.
std::vector<Vec3> pierced_places(const Mesh& boundary, const std::vector<Vec3>& normals);

/// Moves the two sides of the thin walls and slots near `places` apart, so that they can be
/// triangulated as thick ones and moved back. Where noise has mixed the two sides, it deals the
/// samples out between them, and changes their normals to match.
void thicken_walls(const std::vector<Vec3>& places, Samples& thickened, std::vector<Vec3>& normals);

}  // namespace alphasolid
