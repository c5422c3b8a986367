#pragma once

#include <optional>
#include <span>

#include "geometry/mesh.h"
#include "geometry/search/point_tree.h"

namespace alphasolid {

/// A place from which the whole scan is one layer: a sensor, or the sky over a height map.
struct Viewpoint {
  std::optional<Vec3> sensor;  // Nothing, for a view from above.

  /// Where a point appears: on the unit sphere round the sensor, or on the ground plane.
  Vec3 chart(const Vec3& point) const {
    return sensor ? Vec3((point - *sensor).normalized()) : Vec3(point.x(), point.y(), 0);
  }
  /// The unit direction of the line of sight.
  Vec3 ray(const Vec3& point) const { return sensor ? chart(point) : Vec3(-Vec3::UnitZ()); }
  double depth(const Vec3& point) const { return sensor ? (point - *sensor).norm() : -point.z(); }
  /// The length, across the line of sight, of a unit step in the chart.
  double magnification(const Vec3& point) const { return sensor ? depth(point) : 1; }

  std::vector<Vec3> chart(std::span<const Vec3> points) const;
};

/// Tries the sensor that the file `stated`, then the `origin` of the scan's coordinates, where
/// depth cameras and lidar stand, then the view from above. The points are distinct.
std::optional<Viewpoint> find_viewpoint(std::span<const Vec3> points, const PointTree& tree,
                                        const std::optional<Vec3>& stated, const Vec3& origin);

/// Marks the points that hang in mid-air, far in depth from nearly all the rays beside theirs.
Flags flying_points(std::span<const Vec3> points, const Viewpoint& viewpoint);

}  // namespace alphasolid
