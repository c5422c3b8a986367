#pragma once

#include <vector>

#include "geometry/search/triangle_tree.h"
#include "subdivision/cage.h"
#include "subdivision/loop.h"

namespace alphasolid {

/// The limit surface over a few control faces, as it would be after an edit, as a function of a few
/// free control vertices (Hoppe et al. 1994, section 4.2.2).
class Region {
 public:
  /// Covers the edit's new faces and the `kept` old ones. A free vertex may be the edit's own.
  Region(const HalfEdgeMesh& mesh, const MeshEdit& edit, const std::vector<FaceId>& kept,
         const std::vector<int>& free);

  /// The small faces come in runs of kSmallFaces: for each new face, and then for each kept one.
  int small_faces() const { return small_faces_; }
  const LoopLevel& level() const { return level_; }
  const Vec3& point(int vertex) const { return points_[vertex]; }
  Corners corners(int face) const {
    const auto [a, b, c] = level_.triangle(face);
    return {points_[a], points_[b], points_[c]};
  }
  /// The weight of each free vertex in a limit point, four to a lane.
  const Lanes* influences(int vertex) const { return values_.at(vertex) + 1; }

  int free_count() const { return free_count_; }
  /// Of the free vertices: three coordinates each.
  void displace(const Eigen::VectorXd& displacements);

  /// Walks downhill from a small face to the one that is nearest to the point.
  Foot walk(const Vec3& point, int from) const;
  /// A start for such a walk, among the first `faces` control faces.
  int small_face_near(const Vec3& point, int faces) const;

  /// Whether the surface doubles back on itself anywhere, and by how much: zero if it does not.
  double folding() const;

 private:
  LoopLevel level_;
  VertexValues<Lanes> values_;  // In the first lane, the position before any displacement.
  std::vector<Vec3> points_;
  std::vector<int> used_vertices_;
  int small_faces_;
  int free_count_;
};

/// The faces around these vertices, but for those that the edit removes.
std::vector<FaceId> faces_around(const HalfEdgeMesh& mesh, const std::vector<int>& vertices,
                                 const MeshEdit& edit);

/// The distinct vertices of these faces, in the order that they come.
std::vector<int> vertices_of(const HalfEdgeMesh& mesh, const MeshEdit& edit,
                             const std::vector<FaceId>& kept);

}  // namespace alphasolid
