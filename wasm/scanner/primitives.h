#pragma once

#include <algorithm>

#include "geometry/vec.h"

/// Signed distances to simple solids, and ways to combine them.
namespace alphasolid::primitives {

/// Exact for two solids whose boundaries meet at right angles, such as a profile and a slab.
inline double square_cut(double a, double b) {
  return a > 0 && b > 0 ? std::sqrt(a * a + b * b) : std::max(a, b);
}

inline double slab(double coordinate, double low, double high) {
  return std::max(low - coordinate, coordinate - high);
}

inline double disc(const Vec2& p, const Vec2& centre, double radius) {
  return (p - centre).norm() - radius;
}

inline double ball(const Vec3& p, const Vec3& centre, double radius) {
  return (p - centre).norm() - radius;
}

/// How far along the segment its nearest point lies, from 0 to 1.
template <class Vector>
double share_along(const Vector& p, const Vector& from, const Vector& to) {
  return std::clamp((p - from).dot(to - from) / (to - from).squaredNorm(), 0.0, 1.0);
}

inline double to_segment(const Vec2& p, const Vec2& from, const Vec2& to) {
  return (p - from - share_along(p, from, to) * (to - from)).norm();
}

/// The convex hull of two balls, neither of which holds the other.
inline double limb(const Vec3& p, const Vec3& from, double from_radius, const Vec3& to,
                   double to_radius) {
  const double length = (to - from).norm();
  const Vec3 axis = (to - from) / length;
  const double along = axis.dot(p - from), across = (p - from - along * axis).norm();
  const double taper = (to_radius - from_radius) / length;
  const double touch =
      std::clamp(along + across * taper / std::sqrt(1 - taper * taper), 0.0, length);
  return ball(p, from + touch * axis, from_radius + touch * taper);
}

/// The union, with a fillet of continuous curvature where the two are within `width` of each other.
inline double blend(double a, double b, double width) {
  const double overlap = std::max(1 - std::abs(a - b) / width, 0.0);
  return std::min(a, b) - overlap * overlap * overlap * width / 6;
}

/// Rises smoothly from 0 to 1 as `x` goes from `from` to `to`.
inline double ramp(double x, double from, double to) {
  const double t = std::clamp((x - from) / (to - from), 0.0, 1.0);
  return t * t * (3 - 2 * t);
}

}  // namespace alphasolid::primitives
