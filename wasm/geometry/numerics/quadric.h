#pragma once

#include "geometry/vec.h"

namespace alphasolid {

/// A spring that settles only the directions which the planes leave free.
constexpr double kAnchorStiffness = 2e-3;

/// A weighted sum of squared distances from planes (Garland and Heckbert 1997).
class Quadric {
 public:
  void add_plane(const Vec3& point, const Vec3& unit_normal, double weight) {
    const double offset = unit_normal.dot(point);
    matrix_ += weight * unit_normal * unit_normal.transpose();
    vector_ += weight * offset * unit_normal;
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

  /// The minimum, when a spring with this share of the planes' weight ties it to `anchor`.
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
