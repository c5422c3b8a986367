#pragma once

#include "geometry/half_edge_mesh.h"
#include "geometry/triangle_tree.h"

namespace alphasolid {

/// Targets pull a fit towards them, but do not keep it from growing spikes or bridging bays where
/// there are none. A leash does, by the distance back to the dense mesh.
class Leash {
 public:
  Leash(const Mesh& dense, double tolerance);

  /// Whether the edit's new vertex, faces and boundary edges stay near the dense mesh.
  bool holds(const HalfEdgeMesh& mesh, const MeshEdit& edit) const;

 private:
  /// Within the tolerance, or else within this many of the dense mesh's edge lengths.
  bool is_near(const Vec3& point, double edges) const;

  const Mesh& dense_;
  TriangleTree tree_;
  double tolerance_;
};

}  // namespace alphasolid
