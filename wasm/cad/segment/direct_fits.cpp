#include "cad/segment/direct_fits.h"

#include <Eigen/Eigenvalues>

namespace alphasolid::cad {
namespace {

template <class Point>
Point mean_of(std::span<const Point> points) {
  Point sum = Point::Zero();
  for (const Point& point : points) sum += point;
  return sum / count(points);
}

}  // namespace

Mat3 principal_axes(const Mat3& symmetric) {
  return Eigen::SelfAdjointEigenSolver<Mat3>().computeDirect(symmetric).eigenvectors();
}

Circle fit_circle(std::span<const Vec2> points) {
  const Vec2 mean = mean_of(points);
  double spread = 0;
  for (const Vec2& point : points) spread += (point - mean).squaredNorm() / count(points);
  const double scale = 2 * std::sqrt(spread);
  Mat3 moments = Mat3::Zero();
  for (const Vec2& point : points) {
    const Vec2 arm = point - mean;
    const Vec3 lifted(arm.x(), arm.y(), (arm.squaredNorm() - spread) / scale);
    moments += lifted * lifted.transpose();
  }
  const Vec3 normal = principal_axes(moments).col(0);
  const Vec2 centre = -normal.head<2>() * scale / (2 * normal.z());
  return {mean + centre, std::sqrt(centre.squaredNorm() + spread)};
}

Line2 fit_line(std::span<const Vec2> points) {
  const Vec2 mean = mean_of(points);
  Vec2 doubled = Vec2::Zero();  // The sum of the arms' squares, as complex numbers.
  for (const Vec2& point : points) {
    const Vec2 arm = point - mean;
    doubled += Vec2(square(arm.x()) - square(arm.y()), 2 * arm.x() * arm.y());
  }
  const double turn = std::atan2(doubled.y(), doubled.x()) / 2;
  return {mean, {std::cos(turn), std::sin(turn)}};
}

std::vector<Vec2> Flat::flatten(std::span<const Vec3> points) const {
  std::vector<Vec2> flat;
  flat.reserve(points.size());
  for (const Vec3& point : points) flat.push_back(flatten(point));
  return flat;
}

Flat fit_flat(std::span<const Vec3> points) {
  const Vec3 mean = mean_of(points);
  Mat3 moments = Mat3::Zero();
  for (const Vec3& point : points) moments += (point - mean) * (point - mean).transpose();
  return {mean, principal_axes(moments).col(0)};
}

}  // namespace alphasolid::cad
