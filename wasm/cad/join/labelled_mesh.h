#pragma once

#include <optional>

#include "cad/intent/feature.h"
#include "cad/segment/segmentation.h"

namespace alphasolid::cad {

/// The label of a vertex that closes an opening.
constexpr int kOutside = -2;

/// What the vertices with one label lie on.
struct Carrier {
  std::optional<Primitive> primitive;  // None for a chart, which gets a spline.
  Vec3 view = Vec3::Zero();            // From which a chart is seen whole.
  Uncertainty uncertainty = {};
};

/// The plan of a boundary representation. Each connected set of vertices with one label will be a
/// face, so edges run across the mesh's edges, and corners lie in its triangles.
struct LabelledMesh {
  explicit LabelledMesh(const Segmentation& segmentation);

  const Vec3& position(int vertex) const { return mesh.point(VertexId(vertex)); }
  /// Without the outside.
  SmallVector<VertexId> neighbours(int vertex) const;
  /// Null for a chart, and for free vertices and the outside.
  const Primitive* primitive(int label) const {
    return label >= 0 && carriers[label].primitive ? &*carriers[label].primitive : nullptr;
  }
  /// The connected sets of vertices with one label, the free ones too.
  std::vector<Vertices> regions() const;
  /// Splits an edge with a vertex that has this label.
  void interpose(VertexId from, VertexId to, int label);
  /// Gives these vertices the labels round them, the nearest surface first. Changes nothing, and is
  /// false, if one would be farther than `reach` from all the surfaces nearby.
  bool absorb(const Vertices& vertices, double reach);

  HalfEdgeMesh mesh;
  std::vector<int> labels;
  std::vector<Vec3> normals;
  std::vector<double> areas;
  Flags given_up;  // For each vertex: whether it lay on a primitive, and was then set free.
  std::vector<Carrier> carriers;
  double spacing;
};

}  // namespace alphasolid::cad
