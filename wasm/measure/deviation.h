#pragma once

#include <span>
#include <vector>

#include "geometry/mesh.h"

namespace alphasolid {

/// How far points lie from a mesh, in their own units.
struct Deviation {
  std::vector<float> distances;  // For each point. Positive outside.
  double max = 0;                // Of the absolute values.
  double rms = 0;
  int worst = -1;  // The first point that is as far as `max`.
};

/// Measures every point. Quickest when neighbours follow each other. The mesh must have triangles.
Deviation deviation(std::span<const Vec3> points, const Mesh& mesh);

}  // namespace alphasolid
