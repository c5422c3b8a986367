#include "implicit/contour/cut_handles.h"

#include <algorithm>
#include <optional>

#include "geometry/search/crossings.h"
#include "implicit/contour/handles.h"
#include "measure/topology.h"

namespace alphasolid {
namespace {

using VertexLoop = std::vector<VertexId>;

int add_vertex(Contour& contour, const Vec3& point, int like) {
  contour.mesh.vertices.push_back(point);
  contour.normals.push_back(Vec3(contour.normals[like]));
  contour.cells.push_back(int{contour.cells[like]});
  return count(contour.cells) - 1;
}

/// Gives the faces on the loop's left their own copy of it, drawn back into them by the share
/// `retreat`, and closes that with a fan. Adds the triangles that change to `changed`.
void close_left(const HalfEdgeMesh& linked, const VertexLoop& loop, double retreat,
                Contour& contour, std::vector<int>& changed) {
  const int size = count(loop), first = count(contour.cells);
  Vec3 centre = Vec3::Zero();
  for (int k = 0; k < size; ++k) {
    Vec3 inward = Vec3::Zero();
    int faces = 0;
    for (HalfEdgeId h = linked.find_edge(loop[k], loop[(k + 1) % size]);
         linked.to(h) != loop[(k + size - 1) % size]; h = linked.twin(previous(h))) {
      inward += linked.along(h) - linked.along(previous(h));
      ++faces;
      contour.mesh.triangles[face_of(h)][h % 3] = first + k;
      changed.push_back(face_of(h));
    }
    add_vertex(contour, linked.point(loop[k]) + retreat / (2 * faces) * inward, loop[k]);
    centre += contour.mesh.vertices.back() / size;
  }
  const int hub = add_vertex(contour, centre, loop[0]);
  for (int k = 0; k < size; ++k) {
    changed.push_back(count(contour.mesh.triangles));
    contour.mesh.triangles.push_back({first + (k + 1) % size, first + k, hub});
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

/// `linked` is the contour's mesh, or was before cuts that are clear of this loop.
bool try_cut(Contour& contour, const HalfEdgeMesh& linked, const VertexLoop& loop) {
  for (const double retreat : {0.3, 0.08, 0.6}) {
    Contour cut = contour;
    std::vector<int> changed;
    close_left(linked, loop, retreat, cut, changed);
    close_left(linked, {loop.rbegin(), loop.rend()}, retreat, cut, changed);
    if (crosses_itself(cut.mesh, changed)) continue;
    // An earlier cut may have taken the same handle.
    if (topology(compacted(cut).mesh).genus >= topology(compacted(contour).mesh).genus)
      return false;
    contour = std::move(cut);
    return true;
  }
  return false;
}

}  // namespace

Contour cut_handles(Contour contour, int handles, double longest) {
  for (int before = -1; handles > 0 && handles != before;) {
    before = handles;
    const HalfEdgeMesh linked(contour.mesh);
    Flags near_cut(linked.vertex_slots());
    const auto is_barred = [&](VertexId v) { return near_cut[v] || linked.on_boundary(v); };
    for (const VertexLoop& loop : loops_round_handles(linked, longest)) {
      if (std::any_of(loop.begin(), loop.end(), is_barred) || !try_cut(contour, linked, loop))
        continue;
      for (const VertexId vertex : loop)
        for (const VertexId other : linked.neighbours(vertex)) near_cut[other] = true;
      if (--handles == 0) break;
    }
    contour = compacted(contour);
  }
  return contour;
}

}  // namespace alphasolid
