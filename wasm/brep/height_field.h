#pragma once

#include <span>
#include <vector>

#include "brep/brep.h"
#include "surface/surface.h"

namespace alphasolid::brep {

struct Sample {
  Vec3 position;
  Vec3 normal;
  double weight = 1;
  /// In knot intervals: a normal that is off by a radian counts as a point that is off by this
  /// much.
  double normal_length = 0.1;
};

/// A face's surface, as heights over a rectangle in a plane. A plane has no heights.
class HeightField {
 public:
  /// The rectangle lies across `axis` and holds the samples with room to spare.
  HeightField(const Vec3& axis, std::span<const Sample> samples);
  static HeightField plane(const Plane& plane);

  bool is_plane() const { return heights_.size() == 0; }
  Vec2 flatten(const Vec3& point) const { return (axes_ * (point - origin_)).head<2>(); }
  /// The surface's point that is straight above or below `point`.
  SurfacePoint over(const Vec3& point) const;
  /// For a point near the surface.
  SurfacePoint nearest(const Vec3& point) const;
  /// Of a point near the surface.
  double distance(const Vec3& point) const;

  /// Adds knots until every sample is within `accuracy`. False if that would take too many.
  bool fit(std::span<const Sample> samples, double accuracy);
  /// Makes room for more detail both ways, at the next `refit`. False if it has enough knots.
  bool add_knots();
  /// By least squares, on the knots that it has. Gives the root mean square and the worst distance.
  Vec2 refit(std::span<const Sample> samples);

  std::variant<Plane, SplineSurface> geometry() const;

 private:
  HeightField() = default;

  Vec3 origin_;  // A corner of the rectangle.
  Mat3 axes_;    // As rows: along its two sides, and up.
  Vec2 sides_;
  Eigen::Array2i spans_ = {1, 1};
  Eigen::MatrixXd heights_;  // The controls of a uniform bicubic spline.
};

}  // namespace alphasolid::brep
