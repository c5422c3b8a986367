#pragma once

#include "geometry/mesh.h"
#include "geometry/search/triangle_tree.h"
#include "geometry/vertex_corners.h"

namespace alphasolid {

struct SignedFoot {
  Foot foot;
  double distance = 0;  // Positive on the side that the mesh faces.
};

/// Distance to an oriented manifold, signed by the angle-weighted normal of Bærentzen and Aanæs
/// 2005. The mesh must have triangles and outlive this. Any number of threads may query it.
class SignedDistance {
 public:
  explicit SignedDistance(const Mesh& mesh) : mesh_(mesh), tree_(mesh), corners_(mesh) {}

  /// A `guess` at the triangle, such as the answer for a point nearby, makes it quicker.
  SignedFoot operator()(const Vec3& query, int guess = -1) const;

 private:
  Vec3 outward_at(const Foot& foot) const;

  const Mesh& mesh_;
  TriangleTree tree_;
  VertexCorners corners_;
};

}  // namespace alphasolid
