#include "solid/undersampling.h"

#include <algorithm>
#include <utility>

#include "geometry/parallel.h"
#include "geometry/search/point_tree.h"

namespace alphasolid {
namespace {

constexpr int kNearest = 6;
/// Normals whose product is below this face each other, or face apart.
constexpr double kFacingSheets = -0.8;
/// One place stands for the doubtful samples within this many spacings, if there are enough of
/// them.
constexpr double kPlaceRadius = 5;
constexpr int kFewestForPlace = 4;

}  // namespace

std::vector<Vec3> undersampled_places(const HalfEdgeMesh& mesh, const Samples& samples) {
  std::vector<Vec3> normals(samples.points.size(), Vec3::Zero());
  for (const FaceId f : mesh.faces())
    for (const int v : mesh.triangle(f))
      if (v < count(normals)) normals[v] += area_normal(mesh.corners(f));
  for (Vec3& normal : normals) normal.normalize();

  const PointTree tree(samples.points);
  Flags doubtful(normals.size());
  parallel_ranges(count(normals), 1024, [&](int begin, int end) {
    std::vector<Neighbour> found;
    for (int v = begin; v < end; ++v) {
      tree.nearest(samples.points[v], kNearest, found);
      doubtful[v] = !mesh.alive(VertexId(v)) ||
                    std::any_of(found.begin(), found.end(), [&](const Neighbour& other) {
                      return normals[v].dot(normals[other.index]) < kFacingSheets;
                    });
    }
  });

  std::vector<Vec3> places;
  std::vector<Neighbour> found;
  for (int v = 0; v < count(doubtful); ++v) {
    if (!doubtful[v]) continue;
    tree.within(samples.points[v], kPlaceRadius * samples.spacing[v], found);
    int fellows = 0;
    for (const Neighbour& other : found) fellows += std::exchange(doubtful[other.index], 0);
    if (fellows >= kFewestForPlace) places.push_back(samples.points[v]);
  }
  return places;
}

}  // namespace alphasolid
