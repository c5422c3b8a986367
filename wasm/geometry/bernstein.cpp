#include "geometry/bernstein.h"

namespace alphasolid {
namespace {

/// One step of de Casteljau's algorithm: b(i, j, p) for all corners i and j.
Eigen::Matrix4d fix_one(const Cubic& cubic, const Vec4& p) {
  Eigen::Matrix4d quadratic;
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i)
#pragma GCC unroll 4
    for (int j = i; j < 4; ++j)
      quadratic(i, j) = quadratic(j, i) = p[0] * cubic(i, j, 0) + p[1] * cubic(i, j, 1) +
                                          p[2] * cubic(i, j, 2) + p[3] * cubic(i, j, 3);
  return quadratic;
}

}  // namespace

Ordinates blossom_weights(const Vec4& x, const Vec4& y, const Vec4& z) {
  Ordinates weights = Ordinates::Zero();
#pragma GCC unroll 4
  for (int i = 0; i < 4; ++i) {
#pragma GCC unroll 4
    for (int j = i; j < 4; ++j) {
      const double pair = i == j ? x[i] * y[i] : x[i] * y[j] + x[j] * y[i];
#pragma GCC unroll 4
      for (int k = 0; k < 4; ++k) weights[kOrdinateIndex[i][j][k]] += pair * z[k];
    }
  }
  return weights;
}

Vec4 Cubic::tangent(const Vec4& p) const { return fix_one(*this, p) * p; }

Cubic Cubic::with_corner(int corner, const Vec4& point) const {
  const Eigen::Matrix4d once = fix_one(*this, point);
  const Vec4 twice = once * point;
  Cubic moved = *this;
  for (int i = 0; i < 4; ++i)
    for (int j = i; j < 4; ++j) moved(i, j, corner) = once(i, j);
  for (int i = 0; i < 4; ++i) moved(i, corner, corner) = twice[i];
  moved(corner, corner, corner) = twice.dot(point);
  return moved;
}

OrdinateRule vertex_rule(const Vec3& p, const Vec3& x) {
  return {{1, 0}, {(x - p) / 3, Vec3::Zero()}, Vec3::Zero()};
}

OrdinateRule edge_rule(const Vec3& p, const Vec3& q, const Vec3& x) {
  const Vec3 edge = q - p;
  const double t = edge.dot(x - p) / edge.squaredNorm();
  const Vec3 across = x - p - t * edge;
  return {
      {1 - t, t}, {(1 - t) * edge / 3 + across / 6, -t * edge / 3 + across / 6}, 2 * across / 3};
}

}  // namespace alphasolid
