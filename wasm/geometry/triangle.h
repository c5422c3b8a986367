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

/// A triangle that is ready to be asked for its nearest points.
class PreparedTriangle {
 public:
  explicit PreparedTriangle(const Corners& corners)
      : origin_(corners[0]),
        u_(corners[1] - origin_),
        v_(corners[2] - origin_),
        products_{u_.dot(u_), u_.dot(v_), v_.dot(v_)} {}

  const Vec3& origin() const { return origin_; }
  Vec3 point_at(const Vec3& weights) const { return origin_ + weights[1] * u_ + weights[2] * v_; }

  /// The barycentric coordinates of its point that is nearest to `query`.
  [[gnu::always_inline]] Vec3 nearest_weights(const Vec3& query) const {
    const auto [uu, uv, vv] = products_;
    const Vec3 w = query - origin_;
    const double wu = w.dot(u_), wv = w.dot(v_), gram = uu * vv - uv * uv;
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

 private:
  Vec3 origin_, u_, v_;
  std::array<double, 3> products_;
};

inline Vec3 nearest_weights(const Corners& corners, const Vec3& query) {
  return PreparedTriangle(corners).nearest_weights(query);
}

}  // namespace alphasolid
