#pragma once

#include <array>
#include <span>

#include "geometry/vec.h"

/// Bernstein–Bézier polynomials of any low degree over a tetrahedron (Bajaj et al. 1995, 3.1).
namespace alphasolid {

constexpr int kHighestDegree = 4;

/// How often each corner is among an ordinate's arguments. They add up to the degree.
using Exponents = std::array<int, 4>;

constexpr int ordinate_count(int degree) { return (degree + 1) * (degree + 2) * (degree + 3) / 6; }

using Polynomial = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, ordinate_count(kHighestDegree)>;
/// The derivative of each basis function by each barycentric coordinate.
using BasisSlopes = Eigen::Matrix<double, Eigen::Dynamic, 4, 0, ordinate_count(kHighestDegree)>;

/// In the order of the ordinates.
std::span<const Exponents> exponents_of(int degree);
int ordinate_index(const Exponents& exponents);

/// The barycentric coordinates of an ordinate's regular point.
Vec4 regular_point(const Exponents& exponents);

Polynomial bernstein_basis(int degree, const Vec4& at);
BasisSlopes bernstein_slopes(int degree, const Vec4& at);

/// The polynomial that takes these values at the regular points.
Polynomial interpolate(int degree, const Polynomial& values);

/// Whether the ordinates' signs prove that there is no zero.
inline bool has_one_sign(const Polynomial& ordinates) {
  return ordinates.minCoeff() > 0 || ordinates.maxCoeff() < 0;
}

/// Whether the ordinates' signs prove that the zero set is at most one sheet: three-sided by
/// Lemma 3.2, or four-sided by Lemma 3.3.
bool is_single_sheeted(int degree, const Polynomial& ordinates);

}  // namespace alphasolid
