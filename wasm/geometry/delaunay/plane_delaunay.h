#pragma once

#include <span>
#include <vector>

#include "geometry/mesh.h"

namespace alphasolid {

/// Anticlockwise, in an order that depends only on the points. Of equal points, one is used.
std::vector<Triangle> delaunay_triangles(std::span<const Vec2> points);

}  // namespace alphasolid
