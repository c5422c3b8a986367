#pragma once

#include <span>
#include <vector>

#include "geometry/vec.h"

/// Fits in closed form. They start the orthogonal ones.
namespace alphasolid::cad {

/// The eigenvectors of a symmetric matrix, as columns, from the least eigenvalue to the greatest.
Mat3 principal_axes(const Mat3& symmetric);

struct Circle {
  Vec2 centre;
  double radius;
};

/// Taubin 1991. Unlike the plain algebraic fit, it does not shrink a short arc.
Circle fit_circle(std::span<const Vec2> points);

struct Line2 {
  Vec2 point;
  Vec2 direction;
};

Line2 fit_line(std::span<const Vec2> points);

/// Coordinates in a plane.
struct Flat {
  Flat(Vec3 through, const Vec3& normal)
      : origin(std::move(through)), u(normal.unitOrthogonal()), v(normal.cross(u)) {}

  Vec2 flatten(const Vec3& point) const { return {u.dot(point - origin), v.dot(point - origin)}; }
  std::vector<Vec2> flatten(std::span<const Vec3> points) const;
  Vec3 vector(const Vec2& flat) const { return flat.x() * u + flat.y() * v; }
  Vec3 lift(const Vec2& flat) const { return origin + vector(flat); }
  Vec3 normal() const { return u.cross(v); }

  Vec3 origin, u, v;
};

Flat fit_flat(std::span<const Vec3> points);

}  // namespace alphasolid::cad
