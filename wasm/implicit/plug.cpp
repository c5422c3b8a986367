#include "implicit/plug.h"

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "geometry/crossings.h"
#include "geometry/half_edge_mesh.h"
#include "geometry/point_tree.h"
#include "measure/topology.h"

namespace alphasolid {
namespace {

/// The triangles that hang together with `seed` and have a corner within `radius` of it.
std::set<int> piece_round(const HalfEdgeMesh& mesh, VertexId seed, double radius) {
  std::set<int> faces, reached = {seed};
  for (std::vector<VertexId> open = {seed}; !open.empty();) {
    const VertexId vertex = open.back();
    open.pop_back();
    for (const HalfEdgeId h : mesh.fan(vertex)) {
      faces.insert(face_of(h));
      if ((mesh.point(mesh.to(h)) - mesh.point(seed)).norm() < radius &&
          reached.insert(mesh.to(h)).second)
        open.push_back(mesh.to(h));
    }
  }
  return faces;
}

/// As loops of vertices. None if they touch each other or the mesh's boundary.
std::vector<std::vector<int>> rims_round(const HalfEdgeMesh& mesh, const std::set<int>& faces) {
  std::map<int, int> following;
  for (const int face : faces) {
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId h = side_of(FaceId(face), k);
      if (mesh.on_boundary(h)) return {};
      if (!faces.contains(face_of(mesh.twin(h))) &&
          !following.emplace(mesh.from(h), mesh.to(h)).second)
        return {};
    }
  }
  std::vector<std::vector<int>> rims;
  while (!following.empty()) {
    std::vector<int>& rim = rims.emplace_back();
    for (auto at = following.begin(); at != following.end(); at = following.find(rim.back())) {
      rim.push_back(at->second);
      following.erase(at);
    }
  }
  return rims;
}

/// Whether lids could take handles away: the piece has one itself, or is a tube.
bool may_hold_handle(const HalfEdgeMesh& mesh, const std::set<int>& faces,
                     const std::vector<std::vector<int>>& rims) {
  std::set<int> vertices;
  for (const int face : faces)
    for (const int vertex : mesh.triangle(FaceId(face))) vertices.insert(vertex);
  int rim_edges = 0;
  for (const std::vector<int>& rim : rims) rim_edges += count(rim);
  const int euler_characteristic =
      count(vertices) - (3 * count(faces) + rim_edges) / 2 + count(faces);
  return !rims.empty() && euler_characteristic < 1;
}

/// Cuts off the ear with the shortest new edge, again and again.
void add_lid(const HalfEdgeMesh& mesh, std::vector<int> rim, std::vector<Triangle>& triangles) {
  while (count(rim) >= 3) {
    const auto ear = [&](int k) {
      return Triangle{rim[k], rim[(k + 1) % count(rim)], rim[(k + 2) % count(rim)]};
    };
    const auto length = [&](int k) {
      return (mesh.point(VertexId(ear(k)[0])) - mesh.point(VertexId(ear(k)[2]))).norm();
    };
    int best = 0;
    for (int k = 1; k < count(rim); ++k)
      if (length(k) < length(best)) best = k;
    triangles.push_back(ear(best));
    rim.erase(rim.begin() + (best + 1) % count(rim));
  }
}

bool crosses_from(const Mesh& mesh, int first_new) {
  for (int t = first_new; t < count(mesh.triangles); ++t) {
    const Corners corners = mesh.corners(t);
    const Box box = box_of(corners);
    for (int u = 0; u < t; ++u)
      if (box.intersects(box_of(mesh.corners(u))) &&
          triangles_cross(mesh.triangles[t], corners, mesh.triangles[u], mesh.corners(u)))
        return true;
  }
  return false;
}

/// How many handles went: none, and the mesh is as it was, if the lids do not make it better.
int try_plug(Mesh& mesh, const HalfEdgeMesh& linked, const std::set<int>& faces, int handles) {
  const std::vector<std::vector<int>> rims = rims_round(linked, faces);
  if (!may_hold_handle(linked, faces, rims)) return 0;
  Mesh plugged{.vertices = mesh.vertices};
  for (int t = 0; t < count(mesh.triangles); ++t)
    if (!faces.contains(t)) plugged.triangles.push_back(mesh.triangles[t]);
  const int first_new = count(plugged.triangles);
  for (const std::vector<int>& rim : rims) add_lid(linked, rim, plugged.triangles);
  if (crosses_from(plugged, first_new)) return 0;
  const Topology before = topology(mesh), after = topology(plugged);
  const int gone = before.genus - after.genus;
  if (!after.manifold || after.components != before.components || gone <= 0 || gone > handles)
    return 0;
  mesh = std::move(plugged);
  return gone;
}

}  // namespace

Contour plug_handles(Contour contour, std::span<const Vec3> places, int handles, double reach) {
  constexpr double kGrowth = 1.4,
                   kFirstRadius = 0.15;  // Of the reach. The smallest lids come first.
  std::optional<HalfEdgeMesh> linked;
  std::optional<PointTree> tree;
  for (double radius = kFirstRadius * reach; radius <= reach; radius *= kGrowth) {
    std::set<int> tried;
    for (int k = 0; k < count(places) && handles > 0; ++k) {
      if (!linked || !tree) {
        linked.emplace(contour.mesh);
        tree.emplace(contour.mesh.vertices);
      }
      const VertexId seed(tree->nearest(places[k]).index);
      if (!tried.insert(seed).second) continue;
      const int gone = try_plug(contour.mesh, *linked, piece_round(*linked, seed, radius), handles);
      if (gone == 0) continue;
      handles -= gone;
      contour = compacted(contour);
      linked.reset();
      tried.clear();
    }
  }
  return contour;
}

}  // namespace alphasolid
