#include "geometry/numerics/sparse_solve.h"

#include <Eigen/SparseCholesky>

#include "geometry/error.h"

namespace alphasolid {

Eigen::MatrixXd solve_positive_definite(const std::vector<SparseEntry>& entries,
                                        const Eigen::MatrixXd& right) {
  if (right.rows() == 0) return right;
  std::vector<Eigen::Triplet<double>> lower;
  for (const auto& [row, column, value] : entries)
    if (row >= column) lower.emplace_back(row, column, value);
  Eigen::SparseMatrix<double> matrix(right.rows(), right.rows());
  matrix.setFromTriplets(lower.begin(), lower.end());
  const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> factors(matrix);
  ensure(factors.info() == Eigen::Success, "the system is positive definite");
  return factors.solve(right);
}

}  // namespace alphasolid
