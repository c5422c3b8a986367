#pragma once

#include <vector>

#include "geometry/mesh.h"

namespace alphasolid::inspect {

/// Its normal is of unit length, and points to what is above it.
using Plane = Eigen::Hyperplane<double, 3>;

/// Where a plane passes through an edge.
struct Crossing {
  Edge edge;     // The end above the plane, then the end below.
  double share;  // Of the way from the first to the second.
  Vec3 point;
  int triangle;  // That the contour goes on through, or -1 at its end.
};

/// Seen from above, it has the material on its left.
struct Contour {
  std::vector<Crossing> crossings;

  bool closed() const { return crossings.back().triangle >= 0; }
};

struct Slice {
  Plane plane;
  Flags above;  // For each vertex.
  std::vector<Contour> contours;
};

/// Where a plane meets an oriented manifold of about unit size. A plane through a vertex is first
/// raised by a few millionths, so that no two crossings coincide.
Slice slice(const Mesh& mesh, const Plane& plane);

}  // namespace alphasolid::inspect
