#pragma once

#include <span>
#include <vector>

#include "geometry/half_edge/half_edge_mesh.h"
#include "solid/solid.h"

namespace alphasolid::cad {

/// The solid's mesh, with the raw points gathered at its vertices. The mesh says what touches what,
/// and the points say where it is.
///
/// Each opening is closed by a fan round one more vertex, which stands for the outside.
class ScanMesh {
 public:
  ScanMesh(const Solid& solid, std::span<const Vec3> points);

  const HalfEdgeMesh& mesh() const { return mesh_; }
  /// The vertices from here on are the outside.
  int size() const { return count(normals_); }

  const Vec3& position(int vertex) const { return mesh_.point(VertexId(vertex)); }
  /// Rough, and a blend of both sides at an edge.
  const Vec3& normal(int vertex) const { return normals_[vertex]; }
  /// One where all normals nearby agree, and less where they do not.
  double flatness(int vertex) const { return flatness_[vertex]; }
  double area(int vertex) const { return areas_[vertex]; }
  /// Without the outside.
  std::span<const int> neighbours(int vertex) const {
    return {neighbours_.data() + first_neighbour_[vertex],
            neighbours_.data() + first_neighbour_[vertex + 1]};
  }
  /// Those nearest to it, or an even selection of them. None in a filled gap.
  std::span<const Vec3> points(int vertex) const {
    return {points_.data() + first_point_[vertex], points_.data() + first_point_[vertex + 1]};
  }
  /// The length of an edge, where the mesh is fine.
  double spacing() const { return spacing_; }

 private:
  explicit ScanMesh(const Mesh& open);
  void find_normals(const Mesh& open);
  void gather(std::span<const Vec3> points);

  HalfEdgeMesh mesh_;
  std::vector<Vec3> normals_;
  std::vector<double> flatness_, areas_;
  std::vector<int> neighbours_, first_neighbour_;
  std::vector<Vec3> points_;
  std::vector<int> first_point_;
  double spacing_ = 0;
};

}  // namespace alphasolid::cad
