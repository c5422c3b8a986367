#pragma once

#include <functional>
#include <vector>

#include "brep/brep.h"
#include "brep/knots.h"

namespace alphasolid::brep {

/// A point for each parameter from 0 to 1.
using Path = std::function<Vec3(double)>;

/// Straight from each point to the next, with its parameter in proportion to length.
class Polyline {
 public:
  explicit Polyline(std::vector<Vec3> points);

  Vec3 operator()(double t) const;
  const std::vector<Vec3>& points() const { return points_; }
  double parameter(int point) const { return lengths_[point] / length(); }
  double length() const { return lengths_.back(); }

 private:
  std::vector<Vec3> points_;
  std::vector<double> lengths_;
};

/// A cubic spline.
class Curve {
 public:
  Curve() = default;
  explicit Curve(const SplineCurve& spline);
  /// A straight one.
  Curve(const Vec3& from, const Vec3& to);
  /// Through the path's ends, and nearest to the rest of it by least squares on `samples` a span.
  Curve(const Path& path, Knots knots, int samples);
  /// The same, with knots added until it is within `accuracy`.
  static Curve following(const Path& path, Knots knots, double accuracy);

  Vec3 operator()(double t) const;
  /// Points in `steps` to a span, and closer towards the ends: a curve that leaves a corner on the
  /// wrong side of its neighbour may cross back within one step.
  std::vector<Vec3> trace(int steps) const;
  const Knots& knots() const { return knots_; }
  SplineCurve geometry() const;

 private:
  Knots knots_;
  Eigen::Matrix3Xd controls_;
};

/// The nearest point of a polyline.
Vec3 nearest_on(const std::vector<Vec3>& line, const Vec3& point);

/// At evenly spaced parameters, with both ends.
std::vector<Vec3> points_along(const Path& path, int steps);

}  // namespace alphasolid::brep
