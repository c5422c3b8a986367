#pragma once

#include <vector>

#include "scan/clean.h"

namespace alphasolid {

/// Points off the surface, which give the triangulation cells on both sides of it.
struct Scaffold {
  std::vector<Vec3> points;
  std::vector<int> sides;  // 1 for inside, -1 for outside.
};

constexpr int kFarCorners = 8;

/// The corners of a box far around the scan. They come first in every scaffold.
Scaffold far_corners();

/// The corners, and a sparse layer on each side of the surface. Without the layers, one cell can
/// touch the front of an open sheet at one place and its back at another, and fits neither label.
Scaffold layers_beside(const Samples& samples, const std::vector<Vec3>& normals, double coarseness);

}  // namespace alphasolid
