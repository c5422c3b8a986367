#pragma once

#include "subdivision/loop.h"
#include "surface/surface.h"

namespace alphasolid {

/// A control mesh after some steps of subdivision. Control face f has become the 4^levels faces
/// from f * 4^levels on.
struct Refined {
  /// The control mesh must have no gaps among its indices.
  Refined(const HalfEdgeMesh& control, int steps);

  /// The level's own polyhedron, and the same with each vertex pushed to the limit surface.
  Mesh mesh() const;
  Mesh limit_mesh() const;
  std::vector<Edge> sharp_edges() const;
  /// The limit mesh with the limit surface's normals, one on each side of a crease.
  Tessellation tessellation() const;

  int control_face(int face) const { return face >> (2 * levels); }

  int levels;
  LoopLevel level;
  VertexValues<Vec3> points;
};

}  // namespace alphasolid
