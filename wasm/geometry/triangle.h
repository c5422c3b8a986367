#pragma once

#include <array>

#include "geometry/vec.h"

namespace alphasolid {

using Corners = std::array<Vec3, 3>;

inline Vec3 point_at(const Corners& corners, const Vec3& weights) {
  return weights[0] * corners[0] + weights[1] * corners[1] + weights[2] * corners[2];
}

inline Vec3 area_normal(const Corners& corners) {
  return area_normal(corners[0], corners[1], corners[2]);
}

inline Box box_of(const Corners& corners) {
  return Box(corners[0]).extend(corners[1]).extend(corners[2]);
}

/// One for an equilateral triangle, falling to zero for a flat one.
inline double shape_quality(const Corners& corners) {
  const auto& [a, b, c] = corners;
  const double squares = (b - a).squaredNorm() + (c - b).squaredNorm() + (a - c).squaredNorm();
  return squares > 0 ? 2 * std::numbers::sqrt3 * area_normal(corners).norm() / squares : 0;
}

/// The barycentric coordinates of the triangle's point that is nearest to `query`.
inline Vec3 nearest_weights(const Corners& corners, const Vec3& query) {
  const Vec3 u = corners[1] - corners[0];
  const Vec3 v = corners[2] - corners[0];
  const Vec3 w = query - corners[0];
  const double uu = u.dot(u), uv = u.dot(v), vv = v.dot(v), wu = w.dot(u), wv = w.dot(v);
  const double gram = uu * vv - uv * uv;
  const double s = vv * wu - uv * wv;
  const double t = uu * wv - uv * wu;
  if (s >= 0 && t >= 0 && s + t < gram) return Vec3(gram - s - t, s, t) / gram;

  // Outside: the nearest of the three sides, by squared distance less |w|^2.
  const auto along = [](double dot, double length) {
    return dot <= 0 ? 0 : dot >= length ? 1 : dot / length;
  };
  const double far = uu + vv - 2 * uv, far_dot = wv - wu - uv + uu;
  const double a = along(wu, uu), b = along(wv, vv), c = along(far_dot, far);
  const double to_a = a * (a * uu - 2 * wu);
  const double to_b = b * (b * vv - 2 * wv);
  const double to_c = uu - 2 * wu + c * (c * far - 2 * far_dot);
  if (to_a <= to_b && to_a <= to_c) return {1 - a, a, 0};
  return to_b <= to_c ? Vec3(1 - b, 0, b) : Vec3(0, 1 - c, c);
}

}  // namespace alphasolid
