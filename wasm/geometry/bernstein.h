#pragma once

#include <array>

#include "geometry/vec.h"

// Cubics in Bernstein–Bézier form over a tetrahedron. An ordinate is written as the blossom
// b(x, y, z) at three of the corners, in any order, and b is affine in each argument. Arguments are
// barycentric: a point's coordinates sum to one, and a direction's to zero.

namespace alphasolid {

/// Barycentric coordinates in a tetrahedron.
class Barycentric {
 public:
  Barycentric() = default;
  explicit Barycentric(const std::array<Vec3, 4>& corners) : origin_(corners[0]) {
    Mat3 edges;
    edges << corners[1] - origin_, corners[2] - origin_, corners[3] - origin_;
    inverse_ = edges.inverse();
  }

  Vec4 of_direction(const Vec3& direction) const {
    const Vec3 rest = inverse_ * direction;
    return {-rest.sum(), rest[0], rest[1], rest[2]};
  }
  Vec4 of_point(const Vec3& point) const { return Vec4::UnitX() + of_direction(point - origin_); }

  /// The gradient of the affine function that has these values at the corners.
  Vec3 gradient(const Vec4& values) const {
    return inverse_.transpose() * (values.tail<3>() - Vec3::Constant(values[0]));
  }

 private:
  Vec3 origin_;
  Mat3 inverse_;
};

using Ordinates = Eigen::Matrix<double, 20, 1>;

/// The corners of each ordinate, in rising order.
inline constexpr auto kOrdinateCorners = [] {
  std::array<std::array<int, 3>, 20> all{};
  int n = 0;
  for (int i = 0; i < 4; ++i)
    for (int j = i; j < 4; ++j)
      for (int k = j; k < 4; ++k) all[n++] = {i, j, k};
  return all;
}();

/// For three corners in any order: their ordinate's place in Ordinates.
inline constexpr auto kOrdinateIndex = [] {
  std::array<std::array<std::array<int, 4>, 4>, 4> index{};
  for (int n = 0; n < 20; ++n) {
    const auto [i, j, k] = kOrdinateCorners[n];
    index[i][j][k] = index[i][k][j] = index[j][i][k] = index[j][k][i] = index[k][i][j] =
        index[k][j][i] = n;
  }
  return index;
}();

/// What each ordinate counts for in b(x, y, z). The value at p is b(p, p, p), the derivative along
/// d is 3 b(p, p, d), and the second derivative along d and e is 6 b(p, d, e).
Ordinates blossom_weights(const Vec4& x, const Vec4& y, const Vec4& z);

struct Cubic {
  Ordinates ordinates;

  double operator()(int i, int j, int k) const { return ordinates[kOrdinateIndex[i][j][k]]; }
  double& operator()(int i, int j, int k) { return ordinates[kOrdinateIndex[i][j][k]]; }

  /// b(p, p, corner) for each corner. Its product with p is the value, and as an affine function it
  /// has a third of the cubic's gradient.
  Vec4 tangent(const Vec4& p) const;
  double value(const Vec4& p) const { return tangent(p).dot(p); }

  /// The same polynomial, over the tetrahedron that has `point` in place of this corner.
  Cubic with_corner(int corner, const Vec4& point) const;
};

/// b(p, q, x) is linear in the values and gradients at the ends of the edge pq, and in the edge's
/// `bow`: how far the gradient at its middle is from the mean of those at its ends. Only the bow's
/// part across the edge counts. Cubics that share these data join with C1 along the edge.
struct OrdinateRule {
  std::array<double, 2> values;
  std::array<Vec3, 2> gradients;
  Vec3 bow;
};

/// b(p, p, x) = f + g . (x - p) / 3, with all the weight on the first end.
OrdinateRule vertex_rule(const Vec3& p, const Vec3& x);
OrdinateRule edge_rule(const Vec3& p, const Vec3& q, const Vec3& x);

}  // namespace alphasolid
