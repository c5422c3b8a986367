#pragma once

#include <span>

#include "geometry/mesh.h"
#include "geometry/search/point_tree.h"

namespace alphasolid {

/// Marks the points whose surroundings are both sparse and shapeless. Sparse regions of a surface
/// and thin parts stay, since they are flat or straight. The points are distinct, and in spatial
/// order.
Flags isolated_points(std::span<const Vec3> points, const PointTree& tree);

/// Marks small clusters that float clear of everything else and are not the surface of a body.
Flags floating_clumps(std::span<const Vec3> points);

}  // namespace alphasolid
