#include "geometry/numerics/band_matrix.h"

#include <algorithm>

#include "geometry/error.h"

namespace alphasolid {
namespace {

/// The part of a column that is below the diagonal and inside the matrix.
template <class Columns>
auto below(Columns& columns, Eigen::Index k) {
  return columns.col(k).segment(1, std::min(columns.rows(), columns.cols() - k) - 1);
}

}  // namespace

Eigen::VectorXd BandMatrix::operator*(const Eigen::VectorXd& x) const {
  Eigen::VectorXd product = Eigen::VectorXd::Zero(x.size());
  for (int k = 0; k < x.size(); ++k) {
    const auto column = below(columns_, k);
    product[k] += columns_(0, k) * x[k] + column.dot(x.segment(k + 1, column.size()));
    product.segment(k + 1, column.size()) += x[k] * column;
  }
  return product;
}

BandCholesky::BandCholesky(BandMatrix matrix) : columns_(std::move(matrix.columns_)) {
  const int height = static_cast<int>(columns_.rows());
  for (int k = 0; k < columns_.cols(); ++k) {
    auto column = columns_.col(k);
    const auto earlier = [&](int back, int length) {
      return columns_(back, k - back) * columns_.col(k - back).segment(back, length);
    };
    // Four earlier columns at a time, since the time goes in loading and storing this one.
    const int farthest = std::min(k, height - 1);
    int back = 1;
    for (; back + 3 <= farthest; back += 4) {
      const int shared = height - back - 3;
      column.head(shared) -= earlier(back, shared) + earlier(back + 1, shared) +
                             earlier(back + 2, shared) + earlier(back + 3, shared);
      for (int longer = back; longer < back + 3; ++longer)
        for (int row = shared; row < height - longer; ++row)
          column[row] -= columns_(longer, k - longer) * columns_(longer + row, k - longer);
    }
    for (; back <= farthest; ++back) column.head(height - back) -= earlier(back, height - back);
    ensure(column[0] > 0, "a spline's equations are positive definite");
    const double inverse = 1 / std::sqrt(column[0]);
    column *= inverse;
    column[0] = inverse;
  }
}

void BandCholesky::forward(Eigen::Ref<Eigen::VectorXd> x) const {
  for (int k = 0; k < x.size(); ++k) {
    const auto column = below(columns_, k);
    const double solved = x[k] *= columns_(0, k);
    x.segment(k + 1, column.size()) -= solved * column;
  }
}

void BandCholesky::backward(Eigen::Ref<Eigen::VectorXd> x) const {
  for (Eigen::Index k = x.size() - 1; k >= 0; --k) {
    const auto column = below(columns_, k);
    x[k] = (x[k] - column.dot(x.segment(k + 1, column.size()))) * columns_(0, k);
  }
}

Eigen::VectorXd BandCholesky::solve(Eigen::VectorXd right) const {
  forward(right);
  backward(right);
  return right;
}

}  // namespace alphasolid
