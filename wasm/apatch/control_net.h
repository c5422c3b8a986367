#pragma once

#include <vector>

#include "geometry/half_edge/half_edge_mesh.h"
#include "reduce/tagged_mesh.h"
#include "surface/surface.h"

namespace alphasolid {

/// What the patches' free weights follow from. The function is zero at each vertex of the base
/// mesh.
struct ControlNet {
  /// The gradients start as the mesh's normals.
  explicit ControlNet(const TaggedMesh& reduced);
  /// Throws InputError if the record is damaged.
  explicit ControlNet(const SurfaceRecord& record);

  /// Each real in it is a length, so that all can be rounded alike.
  SurfaceRecord record() const;

  /// The unit normal at a corner. At a singular vertex, which has none, its sector's mean.
  Vec3 direction(HalfEdgeId corner) const;
  /// Whether its patches are the triangle itself: with singular vertices, sharp edges and upright
  /// bows.
  bool is_flat(FaceId face) const;
  void set_bow(HalfEdgeId h, const Vec3& bow);

  HalfEdgeMesh mesh;
  /// For each corner: the same throughout a sector, and zero at a singular vertex.
  std::vector<Vec3> gradients;
  /// For each half-edge, as in OrdinateRule: the same on both halves of a smooth edge.
  std::vector<Vec3> bows;
  Flags singular;  // For each vertex.
};

/// The unit vector halfway between the normals of the faces that share h's bow.
Vec3 edge_normal(const HalfEdgeMesh& mesh, HalfEdgeId h);

}  // namespace alphasolid
