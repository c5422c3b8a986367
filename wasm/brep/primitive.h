#pragma once

#include <cstdint>

#include "geometry/vec.h"

namespace alphasolid::brep {

/// From the simplest to the least simple.
enum class Kind : std::uint8_t { kPlane, kCylinder, kCone, kSphere, kTorus };

/// Where a point is, as seen from a surface.
struct Offset {
  double distance;  // Positive outside the material.
  Vec3 normal;      // Outward, at the surface's nearest point.
};

/// An elementary surface of ISO 10303-42: a line or a circle, turned about an axis.
struct Primitive {
  Offset offset(const Vec3& point) const;
  double distance(const Vec3& point) const;
  Vec3 nearest(const Vec3& point) const;
  /// The second derivatives of `distance`. On the surface, they are its shape operator.
  Mat3 hessian(const Vec3& point) const;

  /// Whether it is what a ball of `radius` sweeps: a cylinder, a sphere or a torus.
  bool is_canal() const { return kind != Kind::kPlane && kind != Kind::kCone; }
  /// The centre of that ball, where it is nearest to `point`.
  Vec3 spine(const Vec3& point) const;
  Vec3 onto_axis(const Vec3& point) const { return origin + axis * axis.dot(point - origin); }

  /// The standard's (u, v). But for a plane, u is the angle about the axis from `reference`.
  Vec2 parameters(const Vec3& point) const;
  Vec3 at(const Vec2& parameters) const;
  /// Whether a parameter comes round again after 2 pi.
  bool is_periodic(int side) const {
    return side == 0 ? kind != Kind::kPlane : kind == Kind::kTorus;
  }

  Kind kind = Kind::kPlane;
  Vec3 origin = Vec3::Zero();
  Vec3 axis = Vec3::UnitZ();  // A plane's normal.
  double radius = 0;          // A cone's at the origin, and a torus's tube's.
  double major = 0;           // Of the circle in a torus's tube.
  double angle = 0;           // Between a cone and its axis, along which it widens.
  int sense = 1;              // Negative if the material is on the side that du x dv points to.
  Vec3 reference = axis.unitOrthogonal();
};

}  // namespace alphasolid::brep
