#pragma once

#include <vector>

#include "geometry/vec.h"

namespace alphasolid {

/// Entries at the same place add up.
struct SparseEntry {
  int row;
  int column;
  double value;
};

/// Solves a sparse symmetric positive definite system for each column of `right`, by Cholesky.
/// Only the entries on and below the diagonal are read.
Eigen::MatrixXd solve_positive_definite(const std::vector<SparseEntry>& entries,
                                        const Eigen::MatrixXd& right);

}  // namespace alphasolid
