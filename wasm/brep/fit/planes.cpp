#include "brep/fit/planes.h"

namespace alphasolid::brep {
namespace {

std::optional<Plane> plane_of(const Atlas& atlas, int index, double tolerance) {
  constexpr double kRms = 0.15, kWorst = 0.7;  // In tolerances.
  const double least_flatness = std::cos(radians(5));
  const DenseMesh& dense = atlas.dense();
  Plane plane{Vec3::Zero(), Vec3::Zero()};
  double area = 0;
  for (const FaceId face : atlas[index].triangles) {
    area += dense.facets[face].area;
    plane.origin += dense.facets[face].area * dense.facets[face].centre;
    plane.normal += area_normal(dense.mesh.corners(face)) / 2;
  }
  if (plane.normal.norm() <= least_flatness * area) return {};
  plane = {plane.origin / area, plane.normal.normalized()};

  // That normal depends on the outline alone. A least-squares tilt brings in the inside.
  const Vec3 u = plane.normal.unitOrthogonal(), v = plane.normal.cross(u);
  Eigen::Matrix2d spread = Eigen::Matrix2d::Zero();
  Vec2 rise = Vec2::Zero();
  for (const FaceId face : atlas[index].triangles) {
    for (const Vec3& corner : dense.mesh.corners(face)) {
      const Vec3 offset = corner - plane.origin;
      const Vec2 flat(u.dot(offset), v.dot(offset));
      spread += dense.facets[face].area * flat * flat.transpose();
      rise += dense.facets[face].area * flat * plane.normal.dot(offset);
    }
  }
  const Vec2 tilt = spread.inverse() * rise;
  plane.normal = (plane.normal - tilt.x() * u - tilt.y() * v).normalized();

  double squares = 0;
  for (const FaceId face : atlas[index].triangles) {
    for (const Vec3& corner : dense.mesh.corners(face)) {
      const double height = plane.normal.dot(corner - plane.origin);
      if (!(std::abs(height) <= kWorst * tolerance)) return {};
      squares += dense.facets[face].area / 3 * square(height);
    }
  }
  if (squares > area * square(kRms * tolerance)) return {};
  return plane;
}

}  // namespace

void find_planes(Atlas& atlas, double tolerance) {
  for (int chart = 0; chart < atlas.size(); ++chart) {
    const std::optional<Plane> plane = plane_of(atlas, chart, tolerance);
    if (!plane || !atlas.is_simple(chart)) continue;
    atlas[chart].plane = plane;
    atlas[chart].axis = plane->normal;
  }
}

}  // namespace alphasolid::brep
