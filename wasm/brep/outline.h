#pragma once

#include <functional>
#include <span>
#include <vector>

#include "brep/brep.h"

namespace alphasolid::brep {

/// A face's loops as polygons, seen from an axis along which it is a graph.
class Outline {
 public:
  struct Segment {
    Vec2 from;
    Vec2 to;
    int loop;
    int edge;
  };

  using PointsOfEdge = std::function<std::span<const Vec3>(int)>;

  Outline(const Vec3& axis, const std::vector<Loop>& loops, const PointsOfEdge& points_of);
  /// In a face's parameters, loop after loop.
  explicit Outline(std::vector<Segment> segments);

  bool contains(const Vec3& point) const;
  bool contains(const Vec2& point) const { return winding(point, -1) > 0; }
  /// The loop that encloses most.
  int outer_loop() const;
  /// A pair for each crossing, and a segment twice if its loop is inside out or in the wrong place.
  std::vector<std::array<Segment, 2>> tangles() const;
  /// The edges that cross another, or belong to a loop that is inside out or in the wrong place.
  std::vector<int> tangled_edges() const;

 private:
  /// Of all loops but one round a point.
  int winding(const Vec2& point, int ignored_loop) const;

  Eigen::Matrix<double, 2, 3> flatten_ = Eigen::Matrix<double, 2, 3>::Identity();
  std::vector<Segment> segments_;
  std::vector<double> areas_;  // Twice each loop's, positive if it runs anticlockwise.
};

}  // namespace alphasolid::brep
