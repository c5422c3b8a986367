#pragma once

#include <vector>

#include "geometry/half_edge/half_edge_mesh.h"
#include "surface/surface.h"

namespace alphasolid::brep {

struct Facet {
  Vec3 centre;
  Vec3 normal;  // The mean of the surface's at its corners.
  double area;
  std::array<FaceId, 3> beyond;  // Each side. Not valid at a crease or a boundary.
};

/// A surface's tessellation with no long edges, so that its vertices sample the surface everywhere.
struct DenseMesh {
  DenseMesh(const Surface& surface, double tolerance);

  HalfEdgeMesh mesh;
  std::vector<Vec3> normals;  // For each corner.
  std::vector<Facet> facets;  // For each triangle.

 private:
  DenseMesh(const Surface& surface, const Tessellation& plain);
  /// The patches of `split` are triangles of the surface's tessellation.
  DenseMesh(const Surface& surface, const Tessellation& split, int old_vertices);
  void describe_facets();
};

}  // namespace alphasolid::brep
