#include "brep/fit/slivers.h"

#include <algorithm>
#include <numeric>

#include "geometry/half_edge/crossing_guard.h"
#include "geometry/half_edge/edit_shape.h"
#include "geometry/half_edge/mesh_edits.h"
#include "geometry/search/triangle_tree.h"

namespace alphasolid::brep {
namespace {

/// Cosines: from the triangle to the mean of the normals, and from that to each of them.
constexpr double kLeastFacing = 0.17, kLeastCornerRise = 0.5;
constexpr double kLargestCollapsedBend = radians(140);
constexpr int kCollapseSweeps = 4;

Flags rough_vertices(const Tessellation& given) {
  Flags rough(given.mesh.vertices.size());
  for (int t = 0; t < count(given.mesh.triangles); ++t) {
    const auto& [a, b, c] = given.normals[t];
    if (is_rough(given.mesh.corners(t), {a.cast<double>(), b.cast<double>(), c.cast<double>()}))
      for (const int vertex : given.mesh.triangles[t]) rough[vertex] = 1;
  }
  return rough;
}

}  // namespace

bool is_rough(const Corners& corners, const std::array<Vec3, 3>& normals) {
  const Vec3 mean = (normals[0] + normals[1] + normals[2]).normalized();
  return !(mean.dot(area_normal(corners).normalized()) > kLeastFacing) ||
         std::any_of(normals.begin(), normals.end(),
                     [&](const Vec3& normal) { return !(normal.dot(mean) > kLeastCornerRise); });
}

Tessellation without_pinched_slivers(const Tessellation& given, double shortest) {
  Flags rough = rough_vertices(given);
  HalfEdgeMesh mesh(given.mesh, given.sharp_edges);
  std::vector<int> sources(given.mesh.triangles.size());
  std::iota(sources.begin(), sources.end(), 0);
  std::optional<CrossingGuard> guard;
  const auto try_collapse = [&](HalfEdgeId h) {
    if (!mesh.alive(face_of(h)) || !(rough[mesh.from(h)] || rough[mesh.to(h)]) ||
        mesh.along(h).norm() >= shortest)
      return;
    const std::optional<MeshEdit> edit = plan_collapse(mesh, h);
    if (!edit || shape_after(mesh, *edit).largest_bend >
                     std::max(kLargestCollapsedBend, shape_before(mesh, *edit).largest_bend))
      return;
    if (!guard) guard.emplace(mesh);
    const auto applied = guard->try_apply(*edit);
    if (!applied) return;
    rough[applied->vertex] = 1;
    for (const FaceId face : applied->faces) sources[face] = -1;
  };
  for (int sweep = 0; sweep < kCollapseSweeps; ++sweep)
    for (const HalfEdgeId h : mesh.edges()) try_collapse(h);

  Tessellation result{.mesh = mesh.compact(), .sharp_edges = mesh.compact_sharp_edges()};
  std::optional<TriangleTree> tree;
  if (guard) tree.emplace(given.mesh);
  for (const FaceId face : mesh.faces())
    result.patches.push_back(
        sources[face] >= 0 || !tree
            ? sources[face]
            : tree->nearest(point_at(mesh.corners(face), Vec3::Constant(1.0 / 3))).triangle);
  return result;
}

}  // namespace alphasolid::brep
