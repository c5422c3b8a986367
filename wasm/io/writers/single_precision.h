#pragma once

#include <span>
#include <vector>

#include "geometry/vec.h"

namespace alphasolid {

/// Zero, or a round point near the vertices if they lie so far from the origin that single
/// precision would spoil their shape.
Vec3 local_origin(std::span<const Vec3> vertices);

/// Rounds the vertices, as seen from `origin`. Those that would meet are moved apart by the least
/// step, so that a reader that welds them finds the same manifold.
std::vector<Vec3f> distinct_floats(std::span<const Vec3> vertices, const Vec3& origin);

}  // namespace alphasolid
