#pragma once

#include <span>

#include "geometry/vec.h"

namespace alphasolid {

/// A diameter is known to this factor. Without some slack, a sphere would have all its antipodal
/// pairs compared.
constexpr double kDiameterSlack = 1.001;

/// The core works in unit coordinates: the scan moved to the origin and scaled to diameter one.
struct Frame {
  Vec3 origin = Vec3::Zero();
  double diameter = 1;  // In the scan's units.

  Vec3 to_unit(const Vec3& point) const { return (point - origin) / diameter; }
  Vec3 to_scan(const Vec3& point) const { return origin + diameter * point; }
};

/// The centre of the points' box, and the distance of their farthest pair, up to 0.1 % short.
/// Quick only if they are in spatial order.
Frame frame_of(std::span<const Vec3> points);

}  // namespace alphasolid
