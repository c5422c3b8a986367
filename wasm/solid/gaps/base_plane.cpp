#include "solid/gaps/base_plane.h"

#include <algorithm>

#include "geometry/numerics/statistics.h"
#include "geometry/points/local_fit.h"

namespace alphasolid {
namespace {

constexpr double kSmallestBase = 3.5;  // Its depth, in spacings.
/// Shadows only ever take a rim away from its plane, so the plane is fitted to its outer part.
constexpr double kOuterShare = 0.6;
constexpr double kOutermost = 0.97;
constexpr int kFits = 4;
constexpr double kBandPerSpacing = 1.5, kBandPerDepth = 0.15;
constexpr double kLeastShare = 0.6;
constexpr double kSteepWall = radians(40);

struct Rim {
  std::vector<Vec3> points;
  std::vector<Vec3> wall_normals;
  std::vector<double> lengths;
};

Rim rim_of(const HalfEdgeMesh& mesh, const Gap& gap) {
  std::vector<FaceId> faces = gap.faces;
  std::sort(faces.begin(), faces.end());
  const auto is_wall = [&](HalfEdgeId h) {
    return !std::binary_search(faces.begin(), faces.end(), face_of(h));
  };
  Rim rim;
  for (const FaceId f : faces) {
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId h = mesh.twin(side_of(f, k));
      if (!h.valid() || !is_wall(h)) continue;
      // The faces on the rim itself are often slivers of the gap, so the wall is taken a step back.
      Vec3 normal = Vec3::Zero();
      for (const VertexId v : mesh.neighbours(mesh.opposite(h)))
        for (const HalfEdgeId around : mesh.fan(v))
          if (is_wall(around)) normal += mesh.normal(face_of(around));
      rim.points.push_back(mesh.point(mesh.from(h)));
      rim.wall_normals.push_back(normal);
      rim.lengths.push_back(mesh.along(h).norm());
    }
  }
  return rim;
}

std::vector<double> heights_along(const Vec3& normal, const std::vector<Vec3>& points) {
  std::vector<double> heights;
  heights.reserve(points.size());
  for (const Vec3& point : points) heights.push_back(normal.dot(point));
  return heights;
}

}  // namespace

std::optional<BasePlane> base_plane(const HalfEdgeMesh& mesh, const Gap& gap) {
  if (gap.depth < kSmallestBase * gap.spacing) return std::nullopt;
  const Rim rim = rim_of(mesh, gap);
  Vec3 normal = Vec3::Zero();
  for (const FaceId f : gap.faces) normal += area_normal(mesh.corners(f));
  if (rim.points.empty() || normal.isZero()) return std::nullopt;
  normal.normalize();
  for (int fit = 0; fit < kFits; ++fit) {
    // The first fit takes the whole rim, since a tilted plane's outer part is only one side of it.
    std::vector<double> weights = heights_along(normal, rim.points);
    const double least = quantile(weights, (1 - kOuterShare) * fit / (kFits - 1));
    for (double& weight : weights) weight = weight >= least ? 1 : 0;
    const Vec3 axis = spread_of(rim.points, weights).axes.col(0);
    normal = axis.dot(normal) < 0 ? -axis : axis;
  }

  BasePlane base{Plane(normal, -quantile(heights_along(normal, rim.points), kOutermost)),
                 std::max(kBandPerSpacing * gap.spacing, kBandPerDepth * gap.depth), 0};
  std::vector<double> slopes = {0};
  double length = 0;
  for (int i = 0; i < count(rim.points); ++i) {
    length += rim.lengths[i];
    if (base.plane.absDistance(rim.points[i]) > base.band) continue;
    base.share += rim.lengths[i];
    const double angle = angle_between(rim.wall_normals[i], normal);
    slopes.push_back(std::min(angle, kPi - angle));
  }
  base.share /= length;
  if (base.share < kLeastShare || median(slopes) < kSteepWall) return std::nullopt;
  return base;
}

}  // namespace alphasolid
