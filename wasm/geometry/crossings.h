#pragma once

#include <vector>

#include "geometry/mesh.h"
#include "geometry/triangle.h"

namespace alphasolid {

/// Whether two triangles meet anywhere but in the vertices and the edge that they share. Exact.
bool triangles_cross(const Triangle& a, const Corners& at_a, const Triangle& b,
                     const Corners& at_b);

/// The triangles that cross another or have no area, in rising order. Exact.
std::vector<int> crossing_triangles(const Mesh& mesh);

}  // namespace alphasolid
