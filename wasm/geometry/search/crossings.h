#pragma once

#include <span>
#include <vector>

#include "geometry/mesh.h"
#include "geometry/search/triangle_tree.h"

namespace alphasolid {

/// Whether two triangles meet anywhere but in the vertices and the edge that they share. Exact.
bool triangles_cross(const Triangle& a, const Corners& at_a, const Triangle& b,
                     const Corners& at_b);

/// The triangles that cross another or have no area, in rising order. Exact.
std::vector<int> crossing_triangles(const Mesh& mesh);

/// The same, for the pairs that one of the `suspects` is in. They are in rising order.
std::vector<int> crossing_triangles(const Mesh& mesh, const TriangleTree& tree,
                                    std::span<const int> suspects);

}  // namespace alphasolid
