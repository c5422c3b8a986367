#pragma once

#include "geometry/vec.h"

namespace alphasolid {

/// A symmetric matrix whose entries lie within `reach` of the diagonal, as a spline fit's do.
/// Eigen has no Cholesky factorisation for such a matrix.
class BandMatrix {
 public:
  BandMatrix() = default;
  BandMatrix(int size, int reach) : columns_(Eigen::MatrixXd::Zero(reach + 1, size)) {}

  /// On or below the diagonal.
  double& operator()(int row, int column) { return columns_(row - column, column); }
  Eigen::VectorXd operator*(const Eigen::VectorXd& x) const;

 private:
  friend class BandCholesky;

  Eigen::MatrixXd columns_;  // Each from the diagonal down.
};

/// The lower triangular L for which L L' is a positive definite band matrix.
class BandCholesky {
 public:
  BandCholesky() = default;
  explicit BandCholesky(BandMatrix matrix);

  /// These multiply by the inverse of L, and of its transpose.
  void forward(Eigen::Ref<Eigen::VectorXd> x) const;
  void backward(Eigen::Ref<Eigen::VectorXd> x) const;
  Eigen::VectorXd solve(Eigen::VectorXd right) const;

 private:
  Eigen::MatrixXd columns_;  // With the diagonal inverted.
};

}  // namespace alphasolid
