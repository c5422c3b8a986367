#pragma once

#include <span>

#include "brep/brep.h"
#include "brep/knots.h"
#include "surface/surface.h"

namespace alphasolid::brep {

struct Plane {
  Vec3 origin;
  Vec3 normal;
};

/// Spans along each side of a height field.
using SpanFlags = std::array<Flags, 2>;

/// A face's surface, as a bicubic spline of heights over a rectangle in a plane.
class HeightField {
 public:
  /// The rectangle lies across `axis` and holds the points with room to spare.
  HeightField(const Vec3& axis, std::span<const Vec3> points);
  /// It has no heights.
  explicit HeightField(const Plane& plane);

  bool is_plane() const { return heights_.size() == 0; }
  /// As rows: along the rectangle's two sides, and up.
  const Mat3& axes() const { return axes_; }
  Vec3 local(const Vec3& point) const { return axes_ * (point - origin_); }

  /// Whether the rectangle reaches under all these points. A plane has no end.
  bool reaches(std::span<const Vec3> points) const;
  /// The surface's point that is straight above or below `point`.
  SurfacePoint over(const Vec3& point) const;
  /// For a point near the surface.
  SurfacePoint nearest(const Vec3& point) const;
  /// Of a point near the surface.
  double distance(const Vec3& point) const;

  const Knots& knots(int side) const { return knots_[side]; }
  /// A span's length in space.
  double width(int side, int span) const { return sides_[side] * knots_[side].width(span); }
  std::array<int, 2> spans_under(const Vec3& point) const;
  /// Along each side, under a point in local coordinates. The slopes are by length in space.
  std::array<Basis, 2> bases(const Vec3& local) const;
  /// The height and its two slopes.
  Vec3 rise(const std::array<Basis, 2>& bases) const;

  /// The controls, numbered across the shorter way first, which keeps their equations' band narrow.
  Eigen::VectorXd heights() const;
  void add_to_heights(const Eigen::VectorXd& change);
  int controls() const { return static_cast<int>(heights_.size()); }
  /// From a control's number to the next one's, along each side.
  std::array<int, 2> strides() const;

  SpanFlags no_spans() const { return {Flags(knots_[0].spans()), Flags(knots_[1].spans())}; }
  /// Keeps the shape.
  void halve(const SpanFlags& spans);

  std::variant<Primitive, SplineSurface> geometry() const;

 private:
  Vec3 origin_;  // A corner of the rectangle.
  Mat3 axes_;
  Vec2 sides_ = Vec2::Ones();
  std::array<Knots, 2> knots_;
  Eigen::MatrixXd heights_;
};

}  // namespace alphasolid::brep
