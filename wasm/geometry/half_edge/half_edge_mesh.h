#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <span>
#include <vector>

#include "geometry/mesh.h"
#include "geometry/triangle.h"

namespace alphasolid {

/// An index that reads as an int, but cannot be mixed up with an index of another kind.
template <class Kind>
class Id {
 public:
  constexpr Id() = default;
  constexpr explicit Id(int index) : index_(index) {}
  constexpr operator int() const { return index_; }  // NOLINT(google-explicit-constructor)
  constexpr bool valid() const { return index_ >= 0; }

 private:
  int index_ = -1;
};

using VertexId = Id<struct VertexKindTag>;
using FaceId = Id<struct FaceKindTag>;
/// Number 3f + k runs from corner k of face f to the next corner. It also names that corner.
using HalfEdgeId = Id<struct HalfEdgeKindTag>;

template <class Item>
using SmallVector = boost::container::small_vector<Item, 16>;

constexpr FaceId face_of(HalfEdgeId h) { return FaceId(h / 3); }
constexpr HalfEdgeId side_of(FaceId f, int k) { return HalfEdgeId(3 * f + k); }
constexpr HalfEdgeId next(HalfEdgeId h) { return HalfEdgeId(h % 3 == 2 ? h - 2 : h + 1); }
constexpr HalfEdgeId previous(HalfEdgeId h) { return HalfEdgeId(h % 3 == 0 ? h + 2 : h - 1); }

/// New triangles for a patch of a mesh. An edit is planned and judged without touching the mesh,
/// so threads can weigh many at once. See mesh_edits.h.
struct MeshEdit {
  /// In `added`, the one vertex that the edit creates or moves.
  static constexpr int kFreeVertex = -2;

  struct Face {
    Triangle vertices;
    std::array<bool, 3> sharp;
  };

  SmallVector<FaceId> removed;
  SmallVector<Face> added;
  SmallVector<HalfEdgeId> joined;  // Boundary edges of other faces that `added` takes up.
  Vec3 position = Vec3::Zero();    // Of the free vertex.
  VertexId reused;                 // The index for the free vertex, unless it is to have a new one.
};

/// An oriented manifold of triangles, with boundaries and sharp edges. Removed faces and vertices
/// leave gaps among the indices.
class HalfEdgeMesh {
 public:
  explicit HalfEdgeMesh(const Mesh& mesh, std::span<const Edge> sharp_edges = {});

  /// Without the gaps, in the same order.
  Mesh compact() const;
  /// The sharp and the boundary edges, in the indices of `compact`.
  std::vector<Edge> compact_sharp_edges() const;

  int vertex_slots() const { return count(points_); }
  int face_slots() const { return count(origins_) / 3; }
  int vertex_count() const { return vertex_count_; }
  int face_count() const { return face_slots() - count(free_faces_); }
  bool alive(VertexId v) const { return leaving_[v].valid(); }
  bool alive(FaceId f) const { return origins_[3 * f].valid(); }

  std::vector<VertexId> vertices() const;
  std::vector<FaceId> faces() const;
  /// One half of each edge.
  std::vector<HalfEdgeId> edges() const;

  VertexId from(HalfEdgeId h) const { return origins_[h]; }
  VertexId to(HalfEdgeId h) const { return origins_[next(h)]; }
  VertexId opposite(HalfEdgeId h) const { return origins_[previous(h)]; }
  /// Not valid on a boundary.
  HalfEdgeId twin(HalfEdgeId h) const { return twins_[h]; }
  bool on_boundary(HalfEdgeId h) const { return !twins_[h].valid(); }
  bool on_boundary(VertexId v) const { return on_boundary(leaving_[v]); }
  /// Boundary edges are always sharp.
  bool sharp(HalfEdgeId h) const { return sharp_[h] || on_boundary(h); }
  void set_sharp(HalfEdgeId h, bool sharp);

  /// The half-edges that leave a vertex, anticlockwise, starting at the boundary if it is on one.
  SmallVector<HalfEdgeId> fan(VertexId v) const;
  /// In the same order. On a boundary there is one more than in the fan.
  SmallVector<VertexId> neighbours(VertexId v) const;
  /// A half of the edge between two vertices, from `a` if there is one. Not valid if there is none.
  HalfEdgeId find_edge(VertexId a, VertexId b) const;
  int sharp_edges_at(VertexId v) const;

  const Vec3& point(VertexId v) const { return points_[v]; }
  void move(VertexId v, const Vec3& point) { points_[v] = point; }
  Vec3 along(HalfEdgeId h) const { return point(to(h)) - point(from(h)); }
  Vec3 midpoint(HalfEdgeId h) const { return (point(to(h)) + point(from(h))) / 2; }
  Triangle triangle(FaceId f) const {
    return {origins_[3 * f], origins_[3 * f + 1], origins_[3 * f + 2]};
  }
  Corners corners(FaceId f) const {
    return {point(origins_[3 * f]), point(origins_[3 * f + 1]), point(origins_[3 * f + 2])};
  }
  Vec3 normal(FaceId f) const { return area_normal(corners(f)).normalized(); }
  /// The angle between the normals on the two sides of an inner edge: positive where it is convex.
  double bend(HalfEdgeId h) const;

  /// The corners that one of an edit's faces would have.
  Corners corners(const MeshEdit& edit, int added) const;

  struct Applied {
    SmallVector<FaceId> faces;  // In the order of the edit's `added`.
    VertexId vertex;            // The free one, if there was one.
  };
  Applied apply(const MeshEdit& edit);

 private:
  void link(HalfEdgeId a, HalfEdgeId b);
  void set_leaving(HalfEdgeId h);
  void release(VertexId v);
  FaceId new_face();
  std::vector<int> compact_indices() const;

  std::vector<Vec3> points_;
  std::vector<HalfEdgeId> leaving_;
  std::vector<VertexId> origins_;
  std::vector<HalfEdgeId> twins_;
  Flags sharp_;
  std::vector<FaceId> free_faces_;
  int vertex_count_ = 0;
};

/// The faces that share a vertex with a chosen one.
Flags widened(const HalfEdgeMesh& mesh, const Flags& chosen);

}  // namespace alphasolid
