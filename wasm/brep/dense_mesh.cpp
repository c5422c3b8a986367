#include "brep/dense_mesh.h"

#include <numeric>

#include "geometry/parallel.h"
#include "geometry/sectors.h"
#include "surface/split_edges.h"

namespace alphasolid::brep {
namespace {

constexpr double kLongestEdge = 0.016;  // In diameters.

/// Its patches are the triangles that it came from.
Tessellation without_long_edges(const Tessellation& coarse) {
  Tessellation fine{.mesh = coarse.mesh,
                    .patches = std::vector<int>(coarse.mesh.triangles.size()),
                    .sharp_edges = coarse.sharp_edges};
  std::iota(fine.patches.begin(), fine.patches.end(), 0);
  for (int first_fresh = 0;;) {
    std::vector<alphasolid::Edge> edges = edges_from(fine.mesh, first_fresh);
    std::erase_if(edges, [&](const auto& ends) {
      return (fine.mesh.vertices[ends[0]] - fine.mesh.vertices[ends[1]]).norm() < kLongestEdge;
    });
    if (edges.empty()) return fine;
    first_fresh = count(fine.mesh.vertices);
    fine = split_edges(fine, edges);
  }
}

}  // namespace

DenseMesh::DenseMesh(const Surface& surface)
    : DenseMesh(surface, without_long_edges(surface.tessellation())) {}

DenseMesh::DenseMesh(const Surface& surface, const Tessellation& split)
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
    if (vertex >= count(coarse.mesh.vertices)) mesh.move(vertex, exact[sector].position);
  }
}

}  // namespace alphasolid::brep
