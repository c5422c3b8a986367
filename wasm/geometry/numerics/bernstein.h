#pragma once

#include <array>
#include <span>

#include "geometry/vec.h"

// Polynomials in Bernstein–Bézier form over a tetrahedron (Bajaj et al. 1995, section 3.1).
// Arguments are barycentric: a point's coordinates sum to one, and a direction's to zero.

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

constexpr int kHighestDegree = 4;

/// How often each corner is among an ordinate's arguments. They add up to the degree.
using Exponents = std::array<int, 4>;

constexpr int ordinate_count(int degree) { return (degree + 1) * (degree + 2) * (degree + 3) / 6; }

using Polynomial = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, ordinate_count(kHighestDegree)>;
/// The derivative of each basis function by each barycentric coordinate.
using BasisSlopes = Eigen::Matrix<double, Eigen::Dynamic, 4, 0, ordinate_count(kHighestDegree)>;

constexpr int ordinate_index(const Exponents& exponents) {
  const int last_two = exponents[2] + exponents[3];
  return ordinate_count(exponents[1] + last_two - 1) + last_two * (last_two + 1) / 2 + exponents[3];
}
/// In the order of the ordinates.
std::span<const Exponents> exponents_of(int degree);

/// The barycentric coordinates of an ordinate's regular point.
Vec4 regular_point(const Exponents& exponents);

Polynomial bernstein_basis(int degree, const Vec4& at);
BasisSlopes bernstein_slopes(int degree, const Vec4& at);

/// The polynomial that takes these values at the regular points.
Polynomial interpolate(int degree, const Polynomial& values);

// A cubic's ordinate is also written as the blossom b(x, y, z) at three of the corners, in any
// order, and b is affine in each argument.

using Ordinates = Eigen::Matrix<double, ordinate_count(3), 1>;

/// For three corners in any order: their ordinate's place in Ordinates.
inline constexpr auto kOrdinateIndex = [] {
  std::array<std::array<std::array<int, 4>, 4>, 4> index{};
  for (int n = 0; n < 64; ++n) {
    Exponents exponents{};
    for (const int corner : {n / 16, n / 4 % 4, n % 4}) ++exponents[corner];
    index[n / 16][n / 4 % 4][n % 4] = ordinate_index(exponents);
  }
  return index;
}();

/// The corners of each ordinate, in rising order.
inline constexpr auto kOrdinateCorners = [] {
  std::array<std::array<int, 3>, ordinate_count(3)> all{};
  for (int i = 0; i < 4; ++i)
    for (int j = i; j < 4; ++j)
      for (int k = j; k < 4; ++k) all[kOrdinateIndex[i][j][k]] = {i, j, k};
  return all;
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
