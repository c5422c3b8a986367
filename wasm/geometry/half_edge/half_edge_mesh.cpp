#include "geometry/half_edge/half_edge_mesh.h"

#include <algorithm>

#include "geometry/error.h"
#include "geometry/parallel.h"
#include "geometry/vertex_corners.h"

namespace alphasolid {

HalfEdgeMesh::HalfEdgeMesh(const Mesh& mesh, std::span<const Edge> sharp_edges)
    : points_(mesh.vertices),
      leaving_(mesh.vertices.size()),
      twins_(3 * mesh.triangles.size()),
      sharp_(twins_.size()) {
  origins_.reserve(twins_.size());
  for (const Triangle& triangle : mesh.triangles)
    for (const int vertex : triangle) origins_.emplace_back(vertex);

  const VertexCorners corners(mesh);
  const auto find_twins = [&](int face) {
    const auto [a, b, c] = mesh.triangles[face];
    for (const auto [k, start, end] : {Triangle{0, a, b}, Triangle{1, b, c}, Triangle{2, c, a}})
      for (const int other : corners.at(end))
        if (to(HalfEdgeId(other)) == start) twins_[3 * face + k] = HalfEdgeId(other);
  };
  parallel_for(face_slots(), find_twins, 4096);
  for (int i = 0; i < count(origins_); ++i) {
    const HalfEdgeId h(i);
    vertex_count_ += alive(from(h)) ? 0 : 1;
    if (!alive(from(h)) || on_boundary(h)) leaving_[from(h)] = h;
  }
  for (int h = 0; h < count(twins_); ++h)
    ensure(!twins_[h].valid() || twins_[twins_[h]] == h, "an edge has at most two faces");
  for (const auto& [a, b] : sharp_edges) {
    const HalfEdgeId h = find_edge(VertexId(a), VertexId(b));
    ensure(h.valid(), "a sharp edge is an edge of the mesh");
    set_sharp(h, true);
  }
}

std::vector<int> HalfEdgeMesh::compact_indices() const {
  std::vector<int> indices(points_.size(), -1);
  int used = 0;
  for (const VertexId v : vertices()) indices[v] = used++;
  return indices;
}

Mesh HalfEdgeMesh::compact() const {
  const std::vector<int> indices = compact_indices();
  Mesh mesh;
  for (const VertexId v : vertices()) mesh.vertices.push_back(point(v));
  for (const FaceId f : faces()) {
    const auto [a, b, c] = triangle(f);
    mesh.triangles.push_back({indices[a], indices[b], indices[c]});
  }
  return mesh;
}

std::vector<Edge> HalfEdgeMesh::compact_sharp_edges() const {
  const std::vector<int> indices = compact_indices();
  std::vector<Edge> found;
  for (const HalfEdgeId h : edges())
    if (sharp(h)) found.push_back({indices[from(h)], indices[to(h)]});
  return found;
}

std::vector<VertexId> HalfEdgeMesh::vertices() const {
  std::vector<VertexId> found;
  for (int v = 0; v < vertex_slots(); ++v)
    if (alive(VertexId(v))) found.emplace_back(v);
  return found;
}

std::vector<FaceId> HalfEdgeMesh::faces() const {
  std::vector<FaceId> found;
  for (int f = 0; f < face_slots(); ++f)
    if (alive(FaceId(f))) found.emplace_back(f);
  return found;
}

std::vector<HalfEdgeId> HalfEdgeMesh::edges() const {
  std::vector<HalfEdgeId> found;
  for (int h = 0; h < count(origins_); ++h)
    if (origins_[h].valid() && twins_[h] < h) found.emplace_back(h);
  return found;
}

void HalfEdgeMesh::set_sharp(HalfEdgeId h, bool sharp) {
  sharp_[h] = sharp;
  if (!on_boundary(h)) sharp_[twin(h)] = sharp;
}

SmallVector<HalfEdgeId> HalfEdgeMesh::fan(VertexId v) const {
  SmallVector<HalfEdgeId> found;
  for (HalfEdgeId h = leaving_[v]; h.valid();) {
    found.push_back(h);
    h = twin(previous(h));
    if (h == found.front()) break;
  }
  return found;
}

SmallVector<VertexId> HalfEdgeMesh::neighbours(VertexId v) const {
  const SmallVector<HalfEdgeId> leaving = fan(v);
  SmallVector<VertexId> found;
  for (const HalfEdgeId h : leaving) found.push_back(to(h));
  if (on_boundary(v)) found.push_back(opposite(leaving.back()));
  return found;
}

HalfEdgeId HalfEdgeMesh::find_edge(VertexId a, VertexId b) const {
  for (HalfEdgeId h = leaving_[a]; h.valid();) {
    if (to(h) == b) return h;
    if (on_boundary(previous(h)) && opposite(h) == b) return previous(h);
    h = twin(previous(h));
    if (h == leaving_[a]) break;
  }
  return {};
}

int HalfEdgeMesh::sharp_edges_at(VertexId v) const {
  int found = on_boundary(v) ? 1 : 0;
  for (const HalfEdgeId h : fan(v)) found += sharp(h) ? 1 : 0;
  return found;
}

double HalfEdgeMesh::bend(HalfEdgeId h) const {
  const Vec3 left = area_normal(corners(face_of(h)));
  const Vec3 right = area_normal(corners(face_of(twin(h))));
  return std::copysign(angle_between(left, right), left.cross(right).dot(along(h)));
}

Corners HalfEdgeMesh::corners(const MeshEdit& edit, int added) const {
  const auto at = [&](int v) { return v == MeshEdit::kFreeVertex ? edit.position : points_[v]; };
  const auto [a, b, c] = edit.added[added].vertices;
  return {at(a), at(b), at(c)};
}

void HalfEdgeMesh::link(HalfEdgeId a, HalfEdgeId b) {
  twins_[a] = b;
  twins_[b] = a;
  sharp_[b] = sharp_[a];
}

void HalfEdgeMesh::set_leaving(HalfEdgeId h) {
  const HalfEdgeId start = h;
  while (!on_boundary(h) && next(twin(h)) != start) h = next(twin(h));
  leaving_[from(h)] = h;
  ++vertex_count_;
}

void HalfEdgeMesh::release(VertexId v) {
  vertex_count_ -= alive(v) ? 1 : 0;
  leaving_[v] = {};
}

FaceId HalfEdgeMesh::new_face() {
  if (free_faces_.empty()) {
    free_faces_.emplace_back(face_slots());
    origins_.resize(origins_.size() + 3);
    twins_.resize(origins_.size());
    sharp_.resize(origins_.size());
  }
  const FaceId f = free_faces_.back();
  free_faces_.pop_back();
  return f;
}

HalfEdgeMesh::Applied HalfEdgeMesh::apply(const MeshEdit& edit) {
  boost::container::small_vector<HalfEdgeId, 64> loose(edit.joined.begin(), edit.joined.end());
  for (const HalfEdgeId h : edit.joined) {
    release(from(h));
    release(to(h));
  }
  for (const FaceId f : edit.removed) {
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId h = side_of(f, k);
      release(from(h));
      origins_[h] = {};
    }
    free_faces_.push_back(f);
  }
  for (const FaceId f : edit.removed) {
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId outside = twin(side_of(f, k));
      if (!outside.valid() || !alive(face_of(outside))) continue;
      twins_[outside] = {};
      loose.push_back(outside);
    }
  }
  const SmallVector<HalfEdgeId> border(loose.begin(), loose.end());

  Applied applied;
  const auto free_vertex = [&] {
    if (applied.vertex.valid()) return applied.vertex;
    applied.vertex = edit.reused.valid() ? edit.reused : VertexId(vertex_slots());
    points_.resize(std::max(vertex_slots(), applied.vertex + 1));
    leaving_.resize(points_.size());
    move(applied.vertex, edit.position);
    return applied.vertex;
  };
  for (const auto& [vertices, sharp] : edit.added) {
    const FaceId f = applied.faces.emplace_back(new_face());
    for (int k = 0; k < 3; ++k)
      origins_[3 * f + k] =
          vertices[k] == MeshEdit::kFreeVertex ? free_vertex() : VertexId(vertices[k]);
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId h = side_of(f, k);
      twins_[h] = {};
      sharp_[h] = sharp[k];
      const auto match = std::find_if(loose.begin(), loose.end(), [&](HalfEdgeId other) {
        return from(other) == to(h) && to(other) == from(h);
      });
      if (match == loose.end()) {
        loose.push_back(h);
      } else {
        link(h, *match);
        *match = loose.back();
        loose.pop_back();
      }
    }
  }

  for (const FaceId f : applied.faces)
    for (int k = 0; k < 3; ++k)
      if (!alive(from(side_of(f, k)))) set_leaving(side_of(f, k));
  for (const HalfEdgeId h : border)
    for (const HalfEdgeId end : {h, next(h)})
      if (!alive(from(end))) set_leaving(end);
  return applied;
}

Flags widened(const HalfEdgeMesh& mesh, const Flags& chosen) {
  Flags vertices(mesh.vertex_slots()), faces(mesh.face_slots());
  const std::vector<FaceId> alive = mesh.faces();
  for (const FaceId f : alive)
    for (const int v : mesh.triangle(f)) vertices[v] |= chosen[f];
  for (const FaceId f : alive)
    for (const int v : mesh.triangle(f)) faces[f] |= vertices[v];
  return faces;
}

}  // namespace alphasolid
