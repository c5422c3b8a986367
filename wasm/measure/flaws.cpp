#include "measure/flaws.h"

#include <algorithm>

#include "geometry/half_edge/half_edge_mesh.h"
#include "geometry/parallel.h"
#include "geometry/search/crossings.h"

namespace alphasolid {
namespace {

constexpr double kFold = radians(165);

}  // namespace

std::vector<Vec3> crossing_places(const Mesh& mesh) {
  std::vector<Vec3> places;
  for (const int t : crossing_triangles(mesh))
    places.push_back(point_at(mesh.corners(t), Vec3::Ones() / 3));
  return places;
}

std::vector<Vec3> fold_places(const Mesh& mesh) {
  const HalfEdgeMesh linked(mesh);
  std::vector<Vec3> places;
  for (const HalfEdgeId h : linked.edges())
    if (!linked.on_boundary(h) &&
        linked.normal(face_of(h)).dot(linked.normal(face_of(linked.twin(h)))) < std::cos(kFold))
      places.push_back(linked.midpoint(h));
  return places;
}

std::vector<Vec3> strayed_vertices(const Mesh& mesh, const Mesh& solid, const NoiseField& noise,
                                   double tolerance) {
  const TriangleTree tree(solid);
  Flags strayed(mesh.vertices.size());
  parallel_ranges(count(strayed), 1024, [&](int begin, int end) {
    Foot foot;
    for (int v = begin; v < end; ++v) {
      foot = tree.nearest(mesh.vertices[v], foot.triangle, tolerance);
      if (foot.squared_distance <= square(tolerance)) continue;
      const auto [a, b, c] = solid.corners(foot.triangle);
      const double longest = std::max({(a - b).norm(), (b - c).norm(), (c - a).norm()});
      strayed[v] = std::sqrt(foot.squared_distance) >
                   widened_tolerance(noise.at(foot.point), tolerance) + longest;
    }
  });
  std::vector<Vec3> places;
  for (int v = 0; v < count(strayed); ++v)
    if (strayed[v]) places.push_back(mesh.vertices[v]);
  return places;
}

}  // namespace alphasolid
