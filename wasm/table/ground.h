#pragma once

#include <span>

#include "geometry/vec.h"

namespace alphasolid {

/// A smooth height over a plane: a table, a platter that a scanner has warped, or uneven ground.
class Ground {
 public:
  /// A plane.
  Ground(const Vec3& point, const Vec3& up);

  /// The best plane through some points, facing the same way as this.
  Ground flat_through(std::span<const Vec3> points) const;
  /// A stiff spline through them over this one's plane, which spans their gaps like a thin plate.
  Ground bent_through(std::span<const Vec3> points) const;
  /// Its plane, facing the other way.
  Ground turned_over() const { return {frame_.translation(), -up()}; }
  Ground moved(const Eigen::Isometry3d& motion) const;

  Vec3 up() const { return frame_.linear().col(2); }
  /// Two coordinates along the plane, and the height above the ground.
  Vec3 locate(const Vec3& point) const;
  /// The point of the ground at those two coordinates.
  Vec3 at(const Vec2& place) const;

 private:
  static constexpr int kSide = 10;  // Of the net of control heights.

  template <class Visit>
  void for_each_control(const Vec2& place, const Visit& visit) const;
  double rise_at(const Vec2& place) const;

  Eigen::Isometry3d frame_;
  Eigen::Isometry3d to_local_;
  Eigen::AlignedBox2d extent_;
  Eigen::VectorXd controls_;  // Empty for a plane.
};

}  // namespace alphasolid
