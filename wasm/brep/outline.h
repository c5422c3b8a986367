#pragma once

#include <functional>
#include <span>
#include <vector>

#include "brep/brep.h"

namespace alphasolid::brep {

/// A face's loops as polygons, seen from an axis along which it is a graph.
class Outline {
 public:
  using PointsOfEdge = std::function<std::span<const Vec3>(int)>;

  Outline(const Vec3& axis, const std::vector<Loop>& loops, const PointsOfEdge& points_of);

  bool contains(const Vec3& point) const;
  /// The loop that encloses most.
  int outer_loop() const;
  /// The edges that cross another, or belong to a loop that is inside out or in the wrong place.
  std::vector<int> tangled_edges() const;

 private:
  struct Segment {
    Vec2 from;
    Vec2 to;
    int loop;
    int edge;
  };

  /// Of all loops but one round a point.
  int winding(const Vec2& point, int ignored_loop) const;

  Eigen::Matrix<double, 2, 3> flatten_;
  std::vector<Segment> segments_;
  std::vector<double> areas_;  // Twice each loop's, positive if it runs anticlockwise.
};

}  // namespace alphasolid::brep
