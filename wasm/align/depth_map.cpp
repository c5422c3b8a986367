#include "align/depth_map.h"

#include <limits>

#include "geometry/numerics/statistics.h"

namespace alphasolid {
namespace {

constexpr float kNothing = std::numeric_limits<float>::infinity();
constexpr int kDepthMapSide = 1024;
/// In spacings: a cell and its neighbours then always hold a point where there is surface.
constexpr double kCellSide = 1.5;

}  // namespace

DepthMap DepthMap::from_sensor(std::span<const Vec3> points, const Vec3& sensor, double spacing) {
  Vec3 back = Vec3::Zero();
  std::vector<double> ranges;
  for (const Vec3& point : points) {
    back += (sensor - point).normalized();
    ranges.push_back((sensor - point).norm());
  }
  return {points, sensor, back.isZero() ? Vec3::UnitZ() : back.normalized(),
          kCellSide * spacing / std::max(median(std::move(ranges)), spacing)};
}

DepthMap DepthMap::from_afar(std::span<const Vec3> points, const Vec3& direction, double spacing) {
  return {points, std::nullopt, direction, kCellSide * spacing};
}

DepthMap::DepthMap(std::span<const Vec3> points, std::optional<Vec3> sensor, const Vec3& direction,
                   double cell)
    : sensor_(std::move(sensor)), cell_(cell) {
  const Vec3 across = direction.unitOrthogonal();
  to_rays_ << across.transpose(), direction.cross(across).transpose(), direction.transpose();
  Eigen::AlignedBox2d box;
  for (const Vec3& point : points) box.extend(project(point).head<2>());
  const double coarsening = std::max(box.sizes().maxCoeff() / kDepthMapSide, 1.0);
  cell_ *= coarsening;
  corner_ = box.min().array() / coarsening - 1.5;
  width_ = static_cast<int>(box.sizes().x() / coarsening) + 4;
  height_ = static_cast<int>(box.sizes().y() / coarsening) + 4;
  depths_.assign(width_ * height_, kNothing);
  for (const Vec3& point : points) {
    const Vec3 projected = project(point);
    const int middle = index_of(projected);
    for (const int row : {middle - width_, middle, middle + width_})
      for (const int index : {row - 1, row, row + 1})
        depths_[index] = std::min(depths_[index], static_cast<float>(projected.z()));
  }
}

Vec3 DepthMap::project(const Vec3& point) const {
  if (!sensor_) {
    const Vec3 local = to_rays_ * point;
    return {local.x() / cell_, local.y() / cell_, -local.z()};
  }
  // Lambert's azimuthal projection, which holds a whole panorama.
  const Vec3 local = to_rays_ * (point - *sensor_), ray = local.normalized();
  const double stretch = std::sqrt(2 / std::max(1 - ray.z(), 1e-9)) / cell_;
  return {stretch * ray.x(), stretch * ray.y(), local.norm()};
}

int DepthMap::index_of(const Vec3& projected) const {
  const Vec2 at = projected.head<2>() - corner_;
  if (!(at.x() >= 0 && at.x() < width_ && at.y() >= 0 && at.y() < height_)) return -1;
  return static_cast<int>(at.y()) * width_ + static_cast<int>(at.x());
}

std::optional<double> DepthMap::clearance(const Vec3& point) const {
  const Vec3 projected = project(point);
  const int index = index_of(projected);
  if (index < 0 || depths_[index] == kNothing) return {};
  return depths_[index] - projected.z();
}

Vec3 DepthMap::towards_sensor(const Vec3& point) const {
  return sensor_ ? Vec3((*sensor_ - point).normalized()) : Vec3(to_rays_.row(2));
}

}  // namespace alphasolid
