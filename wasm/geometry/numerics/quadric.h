#pragma once

#include "geometry/vec.h"

namespace alphasolid {

/// A spring that settles only the directions which the planes leave free.
constexpr double kAnchorStiffness = 2e-3;

/// A weighted sum of squared distances from planes (Garland and Heckbert 1997).
class Quadric {
 public:
  void add_plane(const Vec3& point, const Vec3& unit_normal, double weight) {
    add_equation(unit_normal, unit_normal.dot(point), weight);
  }

  /// The plane on which `normal.dot(x)` is `offset`.
  void add_equation(const Vec3& normal, double offset, double weight = 1) {
    matrix_.noalias() += (weight * normal) * normal.transpose();
    vector_ += weight * offset * normal;
    constant_ += weight * offset * offset;
  }

  Quadric& operator+=(const Quadric& other) {
    matrix_ += other.matrix_;
    vector_ += other.vector_;
    constant_ += other.constant_;
    return *this;
  }

  double weight() const { return matrix_.trace(); }
  double at(const Vec3& point) const {
    return point.dot(matrix_ * point - 2 * vector_) + constant_;
  }

  /// Where the planes meet, when a spring of this weight holds the point near the origin.
  Vec3 minimum(double spring) const {
    return (matrix_ + spring * Mat3::Identity()).inverse() * vector_;
  }

  /// The same with no bias: it goes all the way in the directions that the planes determine to
  /// better than `damping`, and hardly moves in others.
  Vec3 determined_minimum(double damping) const {
    constexpr int kRepeats = 12;
    Vec3 total = Vec3::Zero();
    if (weight() <= 0) return total;
    const Mat3 damped =
        (matrix_ * matrix_ + square(damping) * Mat3::Identity()).inverse() * matrix_;
    for (int repeat = 0; repeat < kRepeats; ++repeat) total += damped * (vector_ - matrix_ * total);
    return total;
  }

  /// The minimum, when a spring with this share of the planes' weight holds it near `anchor`.
  Vec3 minimum_near(const Vec3& anchor, double stiffness) const {
    if (weight() <= 0) return anchor;
    const Mat3 held = matrix_ / weight() + stiffness * Mat3::Identity();
    return anchor + held.inverse() * (vector_ - matrix_ * anchor) / weight();
  }

 private:
  Mat3 matrix_ = Mat3::Zero();
  Vec3 vector_ = Vec3::Zero();
  double constant_ = 0;
};

}  // namespace alphasolid
