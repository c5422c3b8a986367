#include "measure/size.h"

namespace alphasolid {

Box bounds(const std::vector<Vec3>& points) {
  Box box;
  for (const Vec3& point : points) box.extend(point);
  return box;
}

double area(const Mesh& mesh) {
  double twice = 0;
  for (int t = 0; t < count(mesh.triangles); ++t) twice += mesh.area_normal(t).norm();
  return twice / 2;
}

double volume(const Mesh& mesh) {
  if (mesh.triangles.empty()) return 0;
  const Vec3 apex = mesh.corners(0)[0];  // The origin may be far away, which would cost digits.
  double sixfold = 0;
  for (int t = 0; t < count(mesh.triangles); ++t)
    sixfold += mesh.area_normal(t).dot(mesh.corners(t)[0] - apex);
  return sixfold / 6;
}

}  // namespace alphasolid
