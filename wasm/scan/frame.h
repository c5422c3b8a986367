#pragma once

#include "geometry/vec.h"

namespace alphasolid {

/// The core works in unit coordinates: the scan moved to the origin and scaled to diameter one.
struct Frame {
  Vec3 origin = Vec3::Zero();
  double diameter = 1;  // In the scan's units.

  Vec3 to_unit(const Vec3& point) const { return (point - origin) / diameter; }
  Vec3 to_scan(const Vec3& point) const { return origin + diameter * point; }
};

}  // namespace alphasolid
