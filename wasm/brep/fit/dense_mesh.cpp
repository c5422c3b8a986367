#include "brep/fit/dense_mesh.h"

#include <algorithm>
#include <span>

#include "brep/fit/slivers.h"
#include "geometry/half_edge/sectors.h"
#include "geometry/parallel.h"
#include "surface/split_edges.h"

namespace alphasolid::brep {
namespace {

constexpr double kLongestDenseEdge = 0.016;  // In diameters.

constexpr double kSliverLength = 0.5;  // In tolerances.
/// A rough triangle speaks for itself, and a fold of this much beside it counts as a crease.
constexpr double kLeastFold = radians(25);

Tessellation without_long_edges(Tessellation fine) {
  for (int first_fresh = 0;;) {
    const HalfEdgeMesh linked(fine.mesh);
    std::vector<HalfEdgeId> edges = edges_from(linked, first_fresh);
    std::erase_if(edges, [&](HalfEdgeId h) { return linked.along(h).norm() < kLongestDenseEdge; });
    if (edges.empty()) return fine;
    first_fresh = count(fine.mesh.vertices);
    fine = split_edges(fine, linked, edges);
  }
}

}  // namespace

DenseMesh::DenseMesh(const Surface& surface, double tolerance)
    : DenseMesh(surface,
                without_pinched_slivers(surface.tessellation(), kSliverLength * tolerance)) {}

DenseMesh::DenseMesh(const Surface& surface, const Tessellation& plain)
    : DenseMesh(surface, without_long_edges(plain), count(plain.mesh.vertices)) {}

DenseMesh::DenseMesh(const Surface& surface, const Tessellation& split, int old_vertices)
    : mesh(split.mesh, split.sharp_edges), normals(3 * split.mesh.triangles.size()) {
  const Tessellation& coarse = surface.tessellation();
  const Sectors sectors(mesh);
  std::vector<SurfacePoint> exact(sectors.size());
  parallel_for(sectors.size(), [&](int sector) {
    const HalfEdgeId corner = sectors.corners(sector)[0];
    const int source = split.patches[face_of(corner)];
    exact[sector] = surface.evaluate(
        source, nearest_weights(coarse.mesh.corners(source), mesh.point(mesh.from(corner))));
  });
  for (int sector = 0; sector < sectors.size(); ++sector) {
    for (const HalfEdgeId corner : sectors.corners(sector)) normals[corner] = exact[sector].normal;
    const VertexId vertex = mesh.from(sectors.corners(sector)[0]);
    if (vertex >= old_vertices) mesh.move(vertex, exact[sector].position);
  }
  describe_facets();
}

void DenseMesh::describe_facets() {
  facets.resize(mesh.face_slots());
  Flags rough(facets.size());
  parallel_for(count(facets), [&](int t) {
    const Corners corners = mesh.corners(FaceId(t));
    const Vec3 flat = area_normal(corners).normalized();
    const auto own = std::span(normals).subspan(side_of(FaceId(t), 0), 3);
    rough[t] = is_rough(corners, {own[0], own[1], own[2]});
    if (rough[t]) std::fill(own.begin(), own.end(), flat);
    facets[t] = {point_at(corners, Vec3::Constant(1.0 / 3)),
                 (own[0] + own[1] + own[2]).normalized(), area_normal(corners).norm() / 2};
  });
  for (const HalfEdgeId h : mesh.edges()) {
    if (mesh.sharp(h)) continue;
    const HalfEdgeId twin = mesh.twin(h);
    Facet &left = facets[face_of(h)], &right = facets[face_of(twin)];
    if ((rough[face_of(h)] || rough[face_of(twin)]) &&
        angle_between(left.normal, right.normal) > kLeastFold) {
      mesh.set_sharp(h, true);
    } else {
      left.beyond[h % 3] = face_of(twin);
      right.beyond[twin % 3] = face_of(h);
    }
  }
}

}  // namespace alphasolid::brep
