#pragma once

#include <optional>
#include <vector>

#include "geometry/half_edge/half_edge_mesh.h"
#include "geometry/search/box_tree.h"

namespace alphasolid {

/// Edits a mesh only in ways that keep it from crossing itself. While the guard lives, all changes
/// to the mesh's shape must go through it.
class CrossingGuard {
 public:
  explicit CrossingGuard(HalfEdgeMesh& mesh) : mesh_(mesh) {}

  /// Nothing, and no change, if a new face would cross any other.
  std::optional<HalfEdgeMesh::Applied> try_apply(const MeshEdit& edit);
  /// For an edit that the caller vouches for.
  HalfEdgeMesh::Applied apply_unchecked(const MeshEdit& edit);

 private:
  struct Change {
    Box box;
    FaceId face;
  };

  void rebuild();
  std::vector<int> faces_near(const Box& box) const;
  bool would_cross(const MeshEdit& edit) const;

  HalfEdgeMesh& mesh_;
  std::optional<BoxTree> tree_;  // Over the face slots.
  std::vector<Change> changes_;  // Since the tree was built.
};

/// Moves the vertices to `goals`, one for each slot. Where that would make the mesh cross itself,
/// or turn a face over, they go only part of the way.
void move_without_crossing(HalfEdgeMesh& mesh, const std::vector<Vec3>& goals);

}  // namespace alphasolid
