#pragma once

#include <vector>

#include "geometry/half_edge_mesh.h"
#include "surface/surface.h"

namespace alphasolid::brep {

/// A surface's tessellation with no long edges, so that its vertices sample the surface everywhere.
struct DenseMesh {
  explicit DenseMesh(const Surface& surface);

  /// The mean of a triangle's exact normals.
  Vec3 normal(FaceId face) const {
    return (normals[side_of(face, 0)] + normals[side_of(face, 1)] + normals[side_of(face, 2)])
        .normalized();
  }
  double area(FaceId face) const { return area_normal(mesh.corners(face)).norm() / 2; }
  Vec3 centre(FaceId face) const { return point_at(mesh.corners(face), Vec3::Constant(1.0 / 3)); }

  HalfEdgeMesh mesh;
  std::vector<Vec3> normals;  // For each corner.

 private:
  DenseMesh(const Surface& surface, const Tessellation& split);
};

}  // namespace alphasolid::brep
