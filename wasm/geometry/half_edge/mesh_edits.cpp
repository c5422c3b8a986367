#include "geometry/half_edge/mesh_edits.h"

#include <algorithm>

namespace alphasolid {
namespace {

/// The face of `h` as it stands, starting at that corner.
MeshEdit::Face face_from(const HalfEdgeMesh& mesh, HalfEdgeId h) {
  return {{mesh.from(h), mesh.to(h), mesh.opposite(h)},
          {mesh.sharp(h), mesh.sharp(next(h)), mesh.sharp(previous(h))}};
}

SmallVector<HalfEdgeId> halves_of(const HalfEdgeMesh& mesh, HalfEdgeId edge) {
  if (mesh.on_boundary(edge)) return {edge};
  return {edge, mesh.twin(edge)};
}

/// The link condition of Dey et al. 1999, with a boundary as one more neighbour.
bool keeps_topology(const HalfEdgeMesh& mesh, HalfEdgeId edge) {
  const VertexId a = mesh.from(edge), b = mesh.to(edge);
  const SmallVector<VertexId> around_a = mesh.neighbours(a), around_b = mesh.neighbours(b);
  const auto shared = std::count_if(around_a.begin(), around_a.end(), [&](VertexId v) {
    return std::find(around_b.begin(), around_b.end(), v) != around_b.end();
  });
  if (mesh.on_boundary(edge)) return shared == 1 && count(around_a) + count(around_b) > 4;
  if (mesh.on_boundary(a) && mesh.on_boundary(b)) return false;
  const bool tetrahedron = count(around_a) == 3 && count(around_b) == 3;
  return shared == 2 && !tetrahedron;
}

}  // namespace

std::optional<MeshEdit> plan_collapse(const HalfEdgeMesh& mesh, HalfEdgeId edge) {
  if (!keeps_topology(mesh, edge)) return std::nullopt;
  const VertexId a = mesh.from(edge), b = mesh.to(edge);
  MeshEdit edit{.position = mesh.midpoint(edge), .reused = a};
  for (const VertexId end : {a, b}) {
    for (const HalfEdgeId h : mesh.fan(end)) {
      if (mesh.to(h) == a || mesh.opposite(h) == a) continue;
      edit.removed.push_back(face_of(h));
      if (mesh.to(h) == b || mesh.opposite(h) == b) continue;
      edit.added.push_back(face_from(mesh, h));
      edit.added.back().vertices[0] = MeshEdit::kFreeVertex;
    }
  }
  // The two sides of a face that vanishes become one edge, which is sharp if either was.
  for (const HalfEdgeId h : halves_of(mesh, edge)) {
    if (!mesh.sharp(next(h)) && !mesh.sharp(previous(h))) continue;
    for (auto& [vertices, sharp] : edit.added) {
      sharp[0] = sharp[0] || vertices[1] == mesh.opposite(h);
      sharp[2] = sharp[2] || vertices[2] == mesh.opposite(h);
    }
  }
  return edit;
}

std::optional<MeshEdit> plan_flip(const HalfEdgeMesh& mesh, HalfEdgeId edge) {
  if (mesh.on_boundary(edge)) return std::nullopt;
  const HalfEdgeId twin = mesh.twin(edge);
  if (mesh.find_edge(mesh.opposite(edge), mesh.opposite(twin)).valid()) return std::nullopt;
  MeshEdit edit;
  for (const HalfEdgeId h : {edge, twin}) {
    const HalfEdgeId other = mesh.twin(h);
    edit.removed.push_back(face_of(h));
    edit.added.push_back({{mesh.opposite(other), mesh.opposite(h), mesh.from(h)},
                          {false, mesh.sharp(previous(h)), mesh.sharp(next(other))}});
  }
  return edit;
}

MeshEdit plan_split(const HalfEdgeMesh& mesh, HalfEdgeId edge) {
  MeshEdit edit{.position = mesh.midpoint(edge)};
  for (const HalfEdgeId h : halves_of(mesh, edge)) {
    const auto [vertices, sharp] = face_from(mesh, h);
    edit.removed.push_back(face_of(h));
    edit.added.push_back(
        {{MeshEdit::kFreeVertex, vertices[1], vertices[2]}, {sharp[0], sharp[1], false}});
    edit.added.push_back(
        {{MeshEdit::kFreeVertex, vertices[2], vertices[0]}, {false, sharp[2], sharp[0]}});
  }
  return edit;
}

MeshEdit plan_poke(const HalfEdgeMesh& mesh, FaceId face) {
  MeshEdit edit{.removed = {face}, .position = point_at(mesh.corners(face), Vec3::Ones() / 3)};
  for (int k = 0; k < 3; ++k) {
    const HalfEdgeId h = side_of(face, k);
    edit.added.push_back(
        {{MeshEdit::kFreeVertex, mesh.from(h), mesh.to(h)}, {false, mesh.sharp(h), false}});
  }
  return edit;
}

MeshEdit plan_move(const HalfEdgeMesh& mesh, VertexId vertex) {
  MeshEdit edit{.position = mesh.point(vertex), .reused = vertex};
  for (const HalfEdgeId h : mesh.fan(vertex)) {
    edit.removed.push_back(face_of(h));
    edit.added.push_back(face_from(mesh, h));
    edit.added.back().vertices[0] = MeshEdit::kFreeVertex;
  }
  return edit;
}

MeshEdit plan_retag(const HalfEdgeMesh& mesh, HalfEdgeId edge) {
  MeshEdit edit;
  for (const HalfEdgeId h : halves_of(mesh, edge)) {
    edit.removed.push_back(face_of(h));
    edit.added.push_back(face_from(mesh, h));
    edit.added.back().sharp[0] = !mesh.sharp(h);
  }
  return edit;
}

bool is_still_legal(const HalfEdgeMesh& mesh, const MeshEdit& edit) {
  const auto [a, b, c] = edit.added[0].vertices;
  if (a == MeshEdit::kFreeVertex) return true;
  const HalfEdgeId existing = mesh.find_edge(VertexId(a), VertexId(b));
  return !existing.valid() ||
         std::count(edit.removed.begin(), edit.removed.end(), face_of(existing)) > 0;
}

}  // namespace alphasolid
