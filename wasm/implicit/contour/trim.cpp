#include "implicit/contour/trim.h"

#include <algorithm>
#include <map>

#include "geometry/disjoint_sets.h"
#include "geometry/half_edge/half_edge_mesh.h"
#include "geometry/parallel.h"
#include "geometry/search/point_tree.h"

namespace alphasolid {
namespace {

/// Each edge of a rim as a flat triangle, so that a TriangleTree can search them.
Mesh rims_of(const Mesh& solid) {
  Mesh rims{.vertices = solid.vertices};
  for (const auto& [a, b] : HalfEdgeMesh(solid).compact_sharp_edges())
    rims.triangles.push_back({a, b, b});
  return rims;
}

/// For each vertex, how far it lies beyond the cut. Negative if it stays.
std::vector<double> overshoots(const Mesh& mesh, const Guide& guide, const Mesh& rims,
                               double margin) {
  const TriangleTree rim_tree(rims);
  std::vector<double> beyond(mesh.vertices.size());
  parallel_for(count(beyond), [&](int v) {
    const auto [foot, distance] = guide.distance_to()(mesh.vertices[v]);
    const Vec3 from_rim = mesh.vertices[v] - rim_tree.nearest(mesh.vertices[v]).point;
    const Vec3 normal = guide.normal_at(foot);
    const double sideways = from_rim.cross(normal).norm();
    beyond[v] = std::max((guide.is_on_rim(foot) ? sideways : -sideways) - margin,
                         std::abs(distance) - 3 * guide.leeway(foot));
    beyond[v] = std::min(beyond[v], guide.beyond_added_sites(mesh.vertices[v]));
  });
  return beyond;
}

}  // namespace

Contour trim(Contour contour, const SplineFunction& function, const Guide& guide, double margin) {
  constexpr double kEndClearance = 0.01;
  const Mesh rims = rims_of(guide.solid());
  if (rims.triangles.empty()) return contour;
  Mesh& mesh = contour.mesh;
  const std::vector<double> beyond = overshoots(mesh, guide, rims, margin);

  std::map<Edge, int> cuts;
  const auto cut = [&](int kept, int lost) {
    const auto [entry, is_new] = cuts.try_emplace({kept, lost}, count(mesh.vertices));
    if (!is_new) return entry->second;
    const double t =
        std::clamp(beyond[kept] / (beyond[kept] - beyond[lost]), kEndClearance, 1 - kEndClearance);
    mesh.vertices.push_back((1 - t) * mesh.vertices[kept] + t * mesh.vertices[lost]);
    contour.cells.push_back(contour.cells[kept]);
    return entry->second;
  };
  std::vector<Triangle> triangles;
  for (const Triangle& triangle : mesh.triangles) {
    SmallVector<int> polygon;
    for (int k = 0; k < 3; ++k) {
      const int from = triangle[k], to = triangle[(k + 1) % 3];
      if (beyond[from] < 0) polygon.push_back(from);
      if ((beyond[from] < 0) != (beyond[to] < 0))
        polygon.push_back(beyond[from] < 0 ? cut(from, to) : cut(to, from));
    }
    for (int k = 2; k < count(polygon); ++k)
      triangles.push_back({polygon[0], polygon[k - 1], polygon[k]});
  }
  mesh.triangles = std::move(triangles);
  set_normals(contour, function);
  return drop_stray_components(compacted(contour), guide.sites(), count(mesh.vertices));
}

Contour drop_stray_components(Contour contour, const Sites& sites, int wanted) {
  constexpr int kFewestSites = 4;  // No smaller body has a volume.
  Mesh& mesh = contour.mesh;
  if (mesh.triangles.empty()) return contour;
  DisjointSets components(count(mesh.vertices));
  for (const auto& [a, b, c] : mesh.triangles) {
    components.unite(a, b);
    components.unite(a, c);
  }
  const PointTree tree(mesh.vertices);
  std::vector<int> votes(mesh.vertices.size());
  for (const Vec3& site : sites.points) ++votes[components.find(tree.nearest(site).index)];
  std::vector<int> ranked = votes;
  std::sort(ranked.begin(), ranked.end(), std::greater<>());
  const int fewest = std::max(kFewestSites, ranked[std::min(wanted, count(ranked)) - 1]);
  std::erase_if(mesh.triangles,
                [&](const Triangle& t) { return votes[components.find(t[0])] < fewest; });
  return compacted(contour);
}

}  // namespace alphasolid
