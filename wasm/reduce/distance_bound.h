#pragma once

#include "geometry/half_edge/half_edge_mesh.h"
#include "geometry/search/triangle_tree.h"
#include "solid/solid.h"

namespace alphasolid {

/// Rejects an edit that would move the mesh farther than the tolerance from the solid. A fit's own
/// error is measured from the points, so it cannot see a spike or a bridge where there are none.
class DistanceBound {
 public:
  DistanceBound(const Solid& solid, const CleanScan& scan, double tolerance);

  /// Whether the edit's new vertex, faces and boundary edges stay near the solid. The sheet of a
  /// single view must also keep facing its viewpoint, and gain no fold.
  bool holds(const HalfEdgeMesh& mesh, const MeshEdit& edit) const;
  /// The second of those alone.
  bool stays_in_sight(const HalfEdgeMesh& mesh, const MeshEdit& edit) const;
  /// The first, for one place. No corner stands out from a rim.
  bool is_near(const Vec3& point, bool on_rim) const;

 private:
  const Solid& solid_;
  const CleanScan& scan_;
  TriangleTree tree_;
  double tolerance_;
};

}  // namespace alphasolid
