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
  double total = 0, x = 0, y = 0, z = 0, xx = 0, xy = 0, xz = 0, yy = 0, yz = 0, zz = 0;
  for (int i = 0; i < count(points); ++i) {
    const Vec3 at = points[i] - points[0];
    const double w = weight_of(weights, i), wx = w * at[0], wy = w * at[1], wz = w * at[2];
    total += w, x += wx, y += wy, z += wz;
    xx += wx * at[0], xy += wx * at[1], xz += wx * at[2];
    yy += wy * at[1], yz += wy * at[2], zz += wz * at[2];
  }
  const Vec3 sum(x, y, z);
  const Mat3 moments{{xx, xy, xz}, {xy, yy, yz}, {xz, yz, zz}};
  const Vec3 mean = sum / total;
  Eigen::SelfAdjointEigenSolver<Mat3> solver;
  solver.computeDirect(moments / total - mean * mean.transpose());
  return {points[0] + mean, solver.eigenvectors(), solver.eigenvalues().cwiseMax(0.0).cwiseSqrt()};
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
  to_local_ /= size_;
  // The matrix has only fifteen different sums, each named for its term. The height is h.
  double total = 0, u = 0, v = 0, uu = 0, uv = 0, vv = 0, uuu = 0, uuv = 0, uvv = 0, vvv = 0;
  double uuuu = 0, uuuv = 0, uuvv = 0, uvvv = 0, vvvv = 0;
  double h = 0, hu = 0, hv = 0, huu = 0, huv = 0, hvv = 0, squares = 0;
  for (int i = 0; i < count(points); ++i) {
    const Vec3 at = local(points[i]);
    const double w = weight_of(weights, i), z = at[0], x = at[1], y = at[2];
    const double wx = w * x, wy = w * y, wxx = wx * x, wxy = wx * y, wyy = wy * y;
    const double wxxx = wxx * x, wxxy = wxx * y, wxyy = wyy * x, wyyy = wyy * y;
    total += w, u += wx, v += wy, uu += wxx, uv += wxy, vv += wyy;
    uuu += wxxx, uuv += wxxy, uvv += wxyy, vvv += wyyy;
    uuuu += wxxx * x, uuuv += wxxx * y, uuvv += wxxy * y, uvvv += wyyy * x, vvvv += wyyy * y;
    h += w * z, hu += wx * z, hv += wy * z, huu += wxx * z, huv += wxy * z, hvv += wyy * z;
    squares += w * z * z;
  }
  Eigen::Matrix<double, 6, 6> normal{
      {total, u, v, uu, uv, vv},        {u, uu, uv, uuu, uuv, uvv},
      {v, uv, vv, uuv, uvv, vvv},       {uu, uuu, uuv, uuuu, uuuv, uuvv},
      {uv, uuv, uvv, uuuv, uuvv, uvvv}, {vv, uvv, vvv, uuvv, uvvv, vvvv}};
  const Terms right{h, hu, hv, huu, huv, hvv};
  weight_ = total;
  normal.diagonal().array() += kRidge * total;
  coefficients_ = normal.llt().solve(right);
  const double explained = coefficients_.dot(right) + kRidge * total * coefficients_.squaredNorm();
  residual_ = size_ * std::sqrt(std::max(squares - explained, 0.0) / std::max(total - 6, 1.0));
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
  const int stride = 1 + (count(found_) - 1) / kMostFitPoints;
  points_.resize((count(found_) + stride - 1) / stride);
  for (int i = 0; i < count(points_); ++i) points_[i] = all_[found_[i * stride].index];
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
