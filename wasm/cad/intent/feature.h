#pragma once

#include <vector>

#include "cad/segment/primitive_fit.h"

namespace alphasolid::cad {

/// Standard deviations, in unit coordinates and radians.
struct Uncertainty {
  double direction = 0;
  double position = 0;
  double radius = 0;
  double second = 0;  // Of a cone's angle or a torus's major radius.
};

/// A primitive with its evidence.
struct Feature {
  Primitive surface;
  std::vector<Vec3> points;
  Uncertainty uncertainty = {};
};

/// How many relations of each kind have been made exact.
struct Relations {
  int parallel = 0;
  int square = 0;
  int coaxial = 0;
  int tangent = 0;
  int equal = 0;       // Radii, or cones' angles.
  int concurrent = 0;  // Four faces in a vertex, two axes in a point, or two planes in one.
  int bolt_circles = 0;
};

/// For directions that have been made so.
constexpr double kExactAngle = 1e-9;
inline bool are_parallel(const Vec3& a, const Vec3& b) { return a.cross(b).norm() < kExactAngle; }
inline bool are_square(const Vec3& a, const Vec3& b) { return std::abs(a.dot(b)) < kExactAngle; }

}  // namespace alphasolid::cad
