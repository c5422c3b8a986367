#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <cmath>
#include <limits>
#include <numbers>

namespace alphasolid {

using Vec2 = Eigen::Vector2d;
using Vec3 = Eigen::Vector3d;
using Vec3f = Eigen::Vector3f;
using Vec4 = Eigen::Vector4d;
using Mat3 = Eigen::Matrix3d;
using Box = Eigen::AlignedBox3d;

constexpr double kPi = std::numbers::pi;
constexpr double kInfinity = std::numeric_limits<double>::infinity();
/// Successive turns by it spread evenly round a circle.
constexpr double kGoldenAngle = 2.399963229728653;

constexpr double radians(double degrees) { return degrees * kPi / 180; }
constexpr double square(double x) { return x * x; }

/// A container's size as the signed type that all indices have.
template <class Container>
int count(const Container& items) {
  return static_cast<int>(items.size());
}

/// In [0, pi], and accurate at both ends.
inline double angle_between(const Vec3& a, const Vec3& b) {
  return std::atan2(a.cross(b).norm(), a.dot(b));
}

/// The triangle's normal, as long as twice its area.
inline Vec3 area_normal(const Vec3& a, const Vec3& b, const Vec3& c) {
  return (b - a).cross(c - a);
}

}  // namespace alphasolid
