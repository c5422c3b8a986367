#pragma once

#include <array>
#include <optional>

#include "apatch/hull.h"

namespace alphasolid {

/// A point on the border between two faces' patches, as each of them sees it.
struct BorderPoint {
  Vec3 position;
  std::array<Vec3, 2> normals;  // On the side of the half-edge, and of its twin.
  std::array<Vec3, 2> weights;  // Of the points in the two faces' planes that lift to it.
  double gap;                   // How far apart the two sides' patches are there.
};

/// The border over the point that is a share `t` of the way along `h`. Over a crease, that is where
/// the two sides' patches cut each other, and both are trimmed to it.
std::optional<BorderPoint> border_point(const HalfEdgeMesh& mesh, const SimplicialHull& hull,
                                        HalfEdgeId h, double t);

/// The barycentric coordinates, in h's face, of the point that is a share `t` of the way along it.
Vec3 weights_along(HalfEdgeId h, double t);

}  // namespace alphasolid
