#include "handles/cut_handles.h"

#include <algorithm>
#include <numeric>

#include "geometry/search/crossings.h"
#include "handles/loops.h"
#include "measure/topology.h"

namespace alphasolid {
namespace {

int add_vertex(CutMesh& cut, const Vec3& point, int like) {
  cut.mesh.vertices.push_back(point);
  cut.copied.push_back(int{cut.copied[like]});
  return count(cut.copied) - 1;
}

/// Gives the faces on the loop's left their own copy of it, drawn back into them by the share
/// `retreat`, and closes that with a fan. Adds the triangles that change to `changed`.
void close_left(const HalfEdgeMesh& linked, const VertexLoop& loop, double retreat, CutMesh& cut,
                std::vector<int>& changed) {
  const int size = count(loop), first = count(cut.copied);
  Vec3 centre = Vec3::Zero();
  for (int k = 0; k < size; ++k) {
    Vec3 inward = Vec3::Zero();
    int faces = 0;
    for (HalfEdgeId h = linked.find_edge(loop[k], loop[(k + 1) % size]);
         linked.to(h) != loop[(k + size - 1) % size]; h = linked.twin(previous(h))) {
      inward += linked.along(h) - linked.along(previous(h));
      ++faces;
      cut.mesh.triangles[face_of(h)][h % 3] = first + k;
      changed.push_back(face_of(h));
    }
    add_vertex(cut, linked.point(loop[k]) + retreat / (2 * faces) * inward, loop[k]);
    centre += cut.mesh.vertices.back() / size;
  }
  const int hub = add_vertex(cut, centre, loop[0]);
  for (int k = 0; k < size; ++k) {
    changed.push_back(count(cut.mesh.triangles));
    cut.mesh.triangles.push_back({first + (k + 1) % size, first + k, hub});
  }
}

bool crosses_itself(const Mesh& mesh, const std::vector<int>& changed) {
  Box all;
  for (const int t : changed) all.extend(box_of(mesh.corners(t)));
  for (int other = 0; other < count(mesh.triangles); ++other) {
    const Corners corners = mesh.corners(other);
    if (!all.intersects(box_of(corners))) continue;
    for (const int t : changed)
      if (t != other &&
          triangles_cross(mesh.triangles[t], mesh.corners(t), mesh.triangles[other], corners))
        return true;
  }
  return false;
}

/// `linked` is the mesh, or was before cuts that are clear of this loop.
bool try_cut(CutMesh& before, const HalfEdgeMesh& linked, const VertexLoop& loop) {
  for (const double retreat : {0.3, 0.08, 0.6}) {
    CutMesh cut = before;
    std::vector<int> changed;
    close_left(linked, loop, retreat, cut, changed);
    close_left(linked, {loop.rbegin(), loop.rend()}, retreat, cut, changed);
    if (crosses_itself(cut.mesh, changed)) continue;
    // An earlier cut may have taken the same handle.
    if (topology(cut.mesh).genus >= topology(before.mesh).genus) return false;
    cut.cuts.push_back(cut.mesh.vertices.back());
    before = std::move(cut);
    return true;
  }
  return false;
}

void drop_unused_vertices(CutMesh& cut) {
  const HalfEdgeMesh linked(cut.mesh);
  std::vector<int> copied;
  for (const VertexId vertex : linked.vertices()) copied.push_back(cut.copied[vertex]);
  cut.mesh = linked.compact();
  cut.copied = std::move(copied);
}

}  // namespace

CutMesh cut_handles(Mesh mesh, int handles, double longest,
                    const std::function<double(const Vec3&)>& longest_at) {
  CutMesh cut{.mesh = std::move(mesh)};
  cut.copied.resize(cut.mesh.vertices.size());
  std::iota(cut.copied.begin(), cut.copied.end(), 0);
  for (int before = -1; count(cut.cuts) < handles && count(cut.cuts) != before;) {
    before = count(cut.cuts);
    const HalfEdgeMesh linked(cut.mesh);
    Flags near_cut(linked.vertex_slots());
    const auto is_barred = [&](VertexId v) { return near_cut[v] || linked.on_boundary(v); };
    for (const VertexLoop& loop : loops_round_handles(linked, longest)) {
      if ((longest_at && length_of(linked, loop) > longest_at(linked.point(loop[0]))) ||
          std::any_of(loop.begin(), loop.end(), is_barred) || !try_cut(cut, linked, loop))
        continue;
      for (const VertexId vertex : loop)
        for (const VertexId other : linked.neighbours(vertex)) near_cut[other] = true;
      if (count(cut.cuts) == handles) break;
    }
  }
  if (!cut.cuts.empty()) drop_unused_vertices(cut);
  return cut;
}

}  // namespace alphasolid
