#include "io/writers/single_precision.h"

#include <limits>

#include "io/readers/point_set.h"
#include "io/refusal.h"

namespace alphasolid {

Vec3 local_origin(std::span<const Vec3> vertices) {
  constexpr double kCoarsestStep = 1e-5;  // Of the size: far below any useful tolerance.
  Box box;
  for (const Vec3& vertex : vertices) box.extend(vertex);
  const double size = box.diagonal().norm();
  const double farthest = box.min().cwiseAbs().cwiseMax(box.max().cwiseAbs()).maxCoeff();
  if (vertices.empty() || size == 0 ||
      farthest * std::numeric_limits<float>::epsilon() <= kCoarsestStep * size)
    return Vec3::Zero();
  const double digits = std::floor(std::log10(size));
  const double power = std::pow(10, std::abs(digits));
  return digits >= 0 ? Vec3((box.center() / power).array().round() * power)
                     : Vec3((box.center() * power).array().round() / power);
}

std::vector<Vec3f> distinct_floats(std::span<const Vec3> vertices, const Vec3& origin) {
  std::vector<Vec3f> rounded;
  rounded.reserve(vertices.size());
  PointSet taken;
  for (const Vec3& vertex : vertices) {
    Vec3f point = (vertex - origin).cast<float>();
    int axis = 0;
    point.cwiseAbs().maxCoeff(&axis);
    while (point.allFinite() && taken.insert(point.cast<double>()) < count(rounded))
      point[axis] = std::nextafter(point[axis], std::numeric_limits<float>::infinity());
    if (!point.allFinite())
      refuse("The coordinates are too large for this format. Save as PLY or OBJ.");
    rounded.push_back(point);
  }
  return rounded;
}

}  // namespace alphasolid
