#include "geometry/points/local_fit.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>

namespace alphasolid {
namespace {

constexpr int kMostFitPoints = 160;
constexpr int kMostPatchPoints = 320;
/// Width over length, below which a neighbourhood is a line. Half a disc, at a rim, has 0.53.
constexpr double kLineAspect = 0.35;
/// Keeps the terms that the points do not determine at zero.
constexpr double kRidge = 1e-4;

double weight_of(std::span<const double> weights, int i) {
  return weights.empty() ? 1 : weights[i];
}

}  // namespace

Spread spread_of(std::span<const Vec3> points, std::span<const double> weights) {
  Vec3 sum = Vec3::Zero();
  Mat3 moments = Mat3::Zero();
  double total = 0;
  for (int i = 0; i < count(points); ++i) {
    const Vec3 offset = points[i] - points[0];
    const Vec3 weighted = weight_of(weights, i) * offset;
    total += weight_of(weights, i);
    sum += weighted;
    moments.noalias() += weighted * offset.transpose();
  }
  const Vec3 mean = sum / total;
  Eigen::SelfAdjointEigenSolver<Mat3> solver;
  solver.computeDirect(moments / total - mean * mean.transpose());
  return {points[0] + mean, solver.eigenvectors(), solver.eigenvalues().cwiseMax(0.0).cwiseSqrt()};
}

LocalFit::Terms LocalFit::terms_at(const Vec3& local) {
  const double u = local[1], v = local[2];
  return Terms{1, u, v, u * u, u * v, v * v};
}

LocalFit::LocalFit(std::span<const Vec3> points, std::span<const double> weights) {
  const Spread spread = spread_of(points, weights);
  centre_ = spread.centre;
  to_local_ = spread.axes.transpose();
  size_ = std::max(spread.deviations[2], 1e-100);
  solve(points, weights);
}

LocalFit::LocalFit(std::span<const Vec3> points, const Vec3& axis) {
  const Spread spread = spread_of(points);
  centre_ = spread.centre;
  const Vec3 across = axis.unitOrthogonal();
  to_local_ << axis.transpose(), across.transpose(), axis.cross(across).transpose();
  size_ = std::max(spread.deviations[1], 1e-100);
  solve(points, {});
}

void LocalFit::solve(std::span<const Vec3> points, std::span<const double> weights) {
  Eigen::Matrix<double, 6, 6> normal = Eigen::Matrix<double, 6, 6>::Zero();
  Terms right = Terms::Zero();
  double squares = 0;
  for (int i = 0; i < count(points); ++i) {
    const Vec3 at = local(points[i]);
    const Terms terms = terms_at(at);
    const Terms weighted = weight_of(weights, i) * terms;
    normal.noalias() += weighted.lazyProduct(terms.transpose());
    right += at[0] * weighted;
    squares += weight_of(weights, i) * at[0] * at[0];
  }
  const double total = normal(0, 0);
  normal.diagonal().array() += kRidge * total;
  coefficients_ = normal.llt().solve(right);
  const double explained = coefficients_.dot(right) + kRidge * total * coefficients_.squaredNorm();
  residual_ = size_ * std::sqrt(std::max(squares - explained, 0.0) / std::max(total - 6, 1.0));
}

double LocalFit::height_over(const Vec3& point) const {
  const Vec3 at = local(point);
  return size_ * (at[0] - coefficients_.dot(terms_at(at)));
}

Vec3 LocalFit::normal_at(const Vec3& point) const {
  const Vec3 at = local(point);
  const Terms& c = coefficients_;
  const Vec3 gradient(1, -c[1] - 2 * c[3] * at[1] - c[4] * at[2],
                      -c[2] - c[4] * at[1] - 2 * c[5] * at[2]);
  return (to_local_.transpose() * gradient).normalized();
}

double LocalFit::curvature() const {
  const Terms& c = coefficients_;
  return (std::abs(c[3] + c[5]) + std::sqrt(square(c[3] - c[5]) + square(c[4]))) / size_;
}

void Neighbourhood::select() {
  points_.clear();
  const int stride = 1 + (count(found_) - 1) / kMostFitPoints;
  for (int i = 0; i < count(found_); i += stride) points_.push_back(all_[found_[i].index]);
}

double Neighbourhood::gather_nearest(const Vec3& centre, int k) {
  tree_.nearest(centre, k, found_);
  select();
  return std::sqrt(found_.back().squared_distance);
}

double Neighbourhood::gather_patch(const Vec3& centre, int k) {
  for (;; k *= 2) {
    const double radius = gather_nearest(centre, k);
    const Vec3 deviations = spread_of(points_).deviations;
    if (deviations[1] > kLineAspect * deviations[2] || 2 * k > kMostPatchPoints) return radius;
  }
}

void Neighbourhood::gather_within(const Vec3& centre, double radius) {
  tree_.within(centre, radius, found_);
  select();
}

}  // namespace alphasolid
