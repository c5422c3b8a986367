#pragma once

#include <array>
#include <set>
#include <span>

#include "geometry/half_edge/half_edge_mesh.h"
#include "geometry/search/triangle_tree.h"

namespace alphasolid {

/// Control vertices that may not move or lose an edge. A face between three such corners is its own
/// limit surface, so there the reduced mesh stays, which is within the tolerance.
class Pins {
 public:
  Pins() = default;
  /// Makes corners round the faces that are nearest to `places`. `faces` is a tree of `control`.
  Pins(HalfEdgeMesh& control, const TriangleTree& faces, std::span<const Vec3> places) {
    for (const Vec3& place : places) {
      for (const int vertex : control.triangle(FaceId(faces.nearest(place).triangle))) {
        pinned_.insert(key(control.point(VertexId(vertex))));
        for (const HalfEdgeId h : control.fan(VertexId(vertex))) control.set_sharp(h, true);
      }
    }
  }

  /// A vertex is known by its place, which outlasts its number.
  bool holds(const Vec3& vertex) const { return pinned_.contains(key(vertex)); }

 private:
  static std::array<double, 3> key(const Vec3& p) { return {p.x(), p.y(), p.z()}; }

  std::set<std::array<double, 3>> pinned_;
};

}  // namespace alphasolid
