#pragma once

#include "geometry/half_edge_mesh.h"
#include "geometry/triangle_tree.h"
#include "solid/solid.h"

namespace alphasolid {

/// Targets pull a fit towards them, but do not keep it from growing spikes or bridging bays where
/// there are none. A leash does, by the distance back to the solid: the other side of the bound.
class Leash {
 public:
  Leash(const Solid& solid, const CleanScan& scan, double tolerance);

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
