#include "table/ground.h"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <array>

namespace alphasolid {

Ground::Ground(const Vec3& point, const Vec3& up) : frame_(Eigen::Translation3d(point)) {
  frame_.linear() << up.unitOrthogonal(), up.cross(up.unitOrthogonal()), up;
  to_local_ = frame_.inverse();
}

Ground Ground::flat_through(std::span<const Vec3> points) const {
  Vec3 centre = Vec3::Zero();
  for (const Vec3& point : points) centre += (point - points[0]) / count(points);
  centre += points[0];
  Mat3 moments = Mat3::Zero();
  for (const Vec3& point : points) moments += (point - centre) * (point - centre).transpose();
  Vec3 normal = Eigen::SelfAdjointEigenSolver<Mat3>().computeDirect(moments).eigenvectors().col(0);
  if (normal.dot(up()) < 0) normal = -normal;
  return {centre, normal};
}

/// Uniform quadratic B-splines. Past their extent the height stays as it is at its edge.
template <class Visit>
void Ground::for_each_control(const Vec2& place, const Visit& visit) const {
  constexpr int kSpans = kSide - 2;
  std::array<int, 2> first{};
  std::array<Vec3, 2> weights;
  for (int axis = 0; axis < 2; ++axis) {
    const double share = (place[axis] - extent_.min()[axis]) / extent_.sizes()[axis];
    const double along = share > 0 ? std::min(share, 1.0) * kSpans : 0;
    first[axis] = std::min(static_cast<int>(along), kSpans - 1);
    const double t = along - first[axis];
    weights[axis] = {square(1 - t) / 2, 0.5 + t * (1 - t), square(t) / 2};
  }
  for (int i = 0; i < 3; ++i)
    for (int j = 0; j < 3; ++j)
      visit((first[0] + i) * kSide + first[1] + j, weights[0][i] * weights[1][j]);
}

Ground Ground::bent_through(std::span<const Vec3> points) const {
  constexpr int kControls = kSide * kSide;
  constexpr double kStiffness = 3e-4;  // For each point.
  Ground bent = *this;
  bent.extent_.setEmpty();
  for (const Vec3& point : points) bent.extent_.extend((to_local_ * point).head<2>());
  Eigen::MatrixXd products = 1e-9 * Eigen::MatrixXd::Identity(kControls, kControls);
  Eigen::VectorXd right = Eigen::VectorXd::Zero(kControls);
  using Terms = std::vector<std::pair<int, double>>;
  const auto add = [&](const Terms& terms, double value, double weight) {
    for (const auto& [row, factor] : terms) {
      right[row] += weight * factor * value;
      for (const auto& term : terms) products(row, term.first) += weight * factor * term.second;
    }
  };
  Terms terms;
  for (const Vec3& point : points) {
    const Vec3 local = to_local_ * point;
    terms.clear();
    bent.for_each_control(local.head<2>(),
                          [&](int control, double weight) { terms.emplace_back(control, weight); });
    add(terms, local.z(), 1);
  }
  const double stiffness = kStiffness * count(points);
  for (int k = 0; k < kControls; ++k) {
    const int i = k / kSide, j = k % kSide;
    if (i + 2 < kSide) add({{k, 1}, {k + kSide, -2}, {k + 2 * kSide, 1}}, 0, stiffness);
    if (j + 2 < kSide) add({{k, 1}, {k + 1, -2}, {k + 2, 1}}, 0, stiffness);
    if (i + 1 < kSide && j + 1 < kSide)
      add({{k, 1}, {k + 1, -1}, {k + kSide, -1}, {k + kSide + 1, 1}}, 0, 2 * stiffness);
  }
  bent.controls_ = products.llt().solve(right);
  return bent;
}

Ground Ground::moved(const Eigen::Isometry3d& motion) const {
  Ground there = *this;
  there.frame_ = motion * frame_;
  there.to_local_ = there.frame_.inverse();
  return there;
}

double Ground::rise_at(const Vec2& place) const {
  double rise = 0;
  if (controls_.size() > 0)
    for_each_control(place,
                     [&](int control, double weight) { rise += weight * controls_[control]; });
  return rise;
}

Vec3 Ground::locate(const Vec3& point) const {
  const Vec3 local = to_local_ * point;
  return {local.x(), local.y(), local.z() - rise_at(local.head<2>())};
}

Vec3 Ground::at(const Vec2& place) const {
  return frame_ * Vec3(place.x(), place.y(), rise_at(place));
}

}  // namespace alphasolid
