#include "implicit/polynomial.h"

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

/// Whether, in layers that move away from the corners `from`, all ordinates before some layer have
/// one sign and all after it have the other.
bool changes_sign_once(int degree, const Polynomial& ordinates, const Exponents& from) {
  std::array<int, 2> first = {degree, degree}, last = {0, 0};  // Of the negative and the positive.
  for (int k = 0; k < ordinates.size(); ++k) {
    const Exponents& exponents = exponents_of(degree)[k];
    int layer = degree;
    for (int corner = 0; corner < 4; ++corner) layer -= from[corner] * exponents[corner];
    const int sign = ordinates[k] > 0 ? 1 : 0;
    first[sign] = std::min(first[sign], layer);
    last[sign] = std::max(last[sign], layer);
  }
  return last[0] <= first[1] || last[1] <= first[0];
}

}  // namespace

std::span<const Exponents> exponents_of(int degree) { return table_of(degree).exponents; }

int ordinate_index(const Exponents& exponents) {
  const int last_two = exponents[2] + exponents[3];
  return ordinate_count(exponents[1] + last_two - 1) + last_two * (last_two + 1) / 2 + exponents[3];
}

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

bool is_single_sheeted(int degree, const Polynomial& ordinates) {
  constexpr std::array<Exponents, 7> kCornersAndEdges = {{{1, 0, 0, 0},
                                                          {0, 1, 0, 0},
                                                          {0, 0, 1, 0},
                                                          {0, 0, 0, 1},
                                                          {1, 1, 0, 0},
                                                          {1, 0, 1, 0},
                                                          {1, 0, 0, 1}}};
  return std::any_of(kCornersAndEdges.begin(), kCornersAndEdges.end(), [&](const Exponents& from) {
    return changes_sign_once(degree, ordinates, from);
  });
}

}  // namespace alphasolid
