#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/vec.h"

namespace alphasolid {

/// One closed contour in each of several parallel planes.
struct ContourStack {
  Vec3 axis;
  /// In rising order along the axis, and each anticlockwise round it.
  std::vector<std::vector<Vec3>> contours;
  double step;  // Typical, along a contour.
};

/// Finds the stack in points that are listed contour by contour, as probes and CT outlines are.
/// Nothing, if they are not, if a plane has several contours, or if the planes are as close as the
/// points.
std::optional<ContourStack> find_contours(std::span<const Vec3> points);

}  // namespace alphasolid
