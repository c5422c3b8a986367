#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/vec.h"

namespace alphasolid {

/// The nearest surface along each of a view's lines of sight. What lies before it was seen to be
/// empty. Lengths are in steps, as in Surfels.
class DepthMap {
 public:
  /// For rays from one place.
  static DepthMap from_sensor(std::span<const Vec3> points, const Vec3& sensor, double spacing);
  /// For parallel rays, from a sensor that lies far off in this direction.
  static DepthMap from_afar(std::span<const Vec3> points, const Vec3& direction, double spacing);

  /// How far a point lies in front of all that was seen round its ray, if anything was.
  std::optional<double> clearance(const Vec3& point) const;
  Vec3 towards_sensor(const Vec3& point) const;

 private:
  DepthMap(std::span<const Vec3> points, std::optional<Vec3> sensor, const Vec3& direction,
           double cell);

  /// Two coordinates across the rays, in cells, and the depth.
  Vec3 project(const Vec3& point) const;
  /// Of the pixel, or -1 outside the map.
  int index_of(const Vec3& projected) const;

  std::optional<Vec3> sensor_;
  Mat3 to_rays_;  // Its last row points towards the sensor.
  double cell_;
  Vec2 corner_ = Vec2::Zero();
  int width_ = 0;
  int height_ = 0;
  std::vector<float> depths_;  // The least in each cell and the eight round it.
};

}  // namespace alphasolid
