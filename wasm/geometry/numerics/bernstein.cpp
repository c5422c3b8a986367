#include "geometry/numerics/bernstein.h"

#include <Eigen/LU>
#include <vector>

namespace alphasolid {
namespace {

struct DegreeTable {
  std::vector<Exponents> exponents;
  std::vector<double> multinomials;
  std::vector<std::array<int, 4>> raised;  // The ordinate of the next degree, towards each corner.
};

DegreeTable make_table(int degree) {
  constexpr std::array<double, kHighestDegree + 1> kFactorials = {1, 1, 2, 6, 24};
  DegreeTable table;
  for (int i = degree; i >= 0; --i)
    for (int j = degree - i; j >= 0; --j)
      for (int k = degree - i - j; k >= 0; --k)
        table.exponents.push_back({i, j, k, degree - i - j - k});
  for (Exponents exponents : table.exponents) {
    double& multinomial = table.multinomials.emplace_back(kFactorials[degree]);
    std::array<int, 4>& raised = table.raised.emplace_back();
    for (int corner = 0; corner < 4; ++corner) {
      multinomial /= kFactorials[exponents[corner]++];
      raised[corner] = ordinate_index(exponents);
      --exponents[corner];
    }
  }
  return table;
}

const DegreeTable& table_of(int degree) {
  static const std::array tables = {make_table(0), make_table(1), make_table(2), make_table(3),
                                    make_table(4)};
  return tables[degree];
}

Eigen::MatrixXd interpolation_matrix(int degree) {
  Eigen::MatrixXd basis(ordinate_count(degree), ordinate_count(degree));
  for (int row = 0; row < basis.rows(); ++row)
    basis.row(row) = bernstein_basis(degree, regular_point(exponents_of(degree)[row]));
  return basis.inverse();
}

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

std::span<const Exponents> exponents_of(int degree) { return table_of(degree).exponents; }

Vec4 regular_point(const Exponents& exponents) {
  const Vec4 point = Eigen::Vector4i(exponents.data()).cast<double>();
  return point / point.sum();
}

Polynomial bernstein_basis(int degree, const Vec4& at) {
  std::array<Eigen::Array4d, kHighestDegree + 1> powers;
  powers[0].setOnes();
  for (int k = 0; k < degree; ++k) powers[k + 1] = powers[k] * at.array();
  const DegreeTable& table = table_of(degree);
  Polynomial basis(ordinate_count(degree));
  for (int n = 0; n < basis.size(); ++n) {
    const auto& [i, j, k, l] = table.exponents[n];
    basis[n] = table.multinomials[n] * powers[i][0] * powers[j][1] * powers[k][2] * powers[l][3];
  }
  return basis;
}

BasisSlopes bernstein_slopes(int degree, const Vec4& at) {
  const Polynomial lower = bernstein_basis(degree - 1, at);
  const DegreeTable& table = table_of(degree - 1);
  BasisSlopes slopes = BasisSlopes::Zero(ordinate_count(degree), 4);
  for (int n = 0; n < lower.size(); ++n)
    for (int corner = 0; corner < 4; ++corner)
      slopes(table.raised[n][corner], corner) = degree * lower[n];
  return slopes;
}

Polynomial interpolate(int degree, const Polynomial& values) {
  static const std::array matrices = {interpolation_matrix(1), interpolation_matrix(2),
                                      interpolation_matrix(3), interpolation_matrix(4)};
  return matrices[degree - 1].lazyProduct(values);
}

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
