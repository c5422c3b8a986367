#include "brep/fit/point_feet.h"

#include "geometry/parallel.h"
#include "geometry/search/triangle_tree.h"

namespace alphasolid::brep {
namespace {

/// The dense mesh with its creases and rims on the edges, so that it ends where the faces do.
Mesh trimmed_mesh(const DenseMesh& dense, const Layout& layout,
                  const std::vector<std::vector<Vec3>>& edges) {
  Mesh mesh = dense.mesh.compact();
  const auto move_inner = [&](int b) {
    const std::vector<VertexId>& path = layout.borders[b].path;
    for (int k = 1; layout.borders[b].sharp && k + 1 < count(path); ++k)
      mesh.vertices[path[k]] = nearest_on(edges[b], mesh.vertices[path[k]]);
  };
  parallel_for(count(edges), move_inner, 8);
  for (int b = 0; b < count(edges); ++b) {
    mesh.vertices[layout.borders[b].path.front()] = edges[b].front();
    mesh.vertices[layout.borders[b].path.back()] = edges[b].back();
  }
  return mesh;
}

}  // namespace

void find_feet(std::span<const Vec3> points, const DenseMesh& dense, const Layout& layout,
               const std::vector<FittedFace>& faces, const std::vector<std::vector<Vec3>>& edges,
               const Flags& moved, std::vector<PointFoot>& feet) {
  constexpr int kGrain = 1024;
  const TriangleTree tree(trimmed_mesh(dense, layout, edges));
  feet.resize(points.size());
  parallel_ranges(count(points), kGrain, [&](int begin, int end) {
    int guess = -1;
    for (int i = begin; i < end; ++i) {
      if (feet[i].face >= 0 && !moved[feet[i].face]) continue;
      const Foot foot = tree.nearest(points[i], feet[i].face >= 0 ? feet[i].triangle : guess);
      guess = foot.triangle;
      const int face = layout.owners[foot.triangle];
      const Vec3 offset = points[i] - faces[face].surface.nearest(foot.point).position;
      feet[i] = {face, foot.triangle, offset.cast<float>()};
    }
  });
}

}  // namespace alphasolid::brep
