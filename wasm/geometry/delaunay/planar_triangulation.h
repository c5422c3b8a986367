#pragma once

#include <memory>
#include <vector>

#include "geometry/mesh.h"

namespace alphasolid {

/// The constrained Delaunay triangulation of what some polygons enclose, by the even-odd rule.
class PlanarTriangulation {
 public:
  struct Side {
    int from, to;
    bool is_ear;  // It cuts off a triangle whose other two sides are the polygons'.
  };

  explicit PlanarTriangulation(const std::vector<std::vector<Vec2>>& polygons);
  ~PlanarTriangulation();

  /// The polygons' corners in order, then where their sides cross, and then those added.
  const std::vector<Vec2>& points() const { return points_; }
  /// Anticlockwise, in an order that does not depend on the platform.
  std::vector<Triangle> triangles() const;
  /// Those that have a triangle on either hand.
  std::vector<Side> inner_sides() const;
  /// Adds the midpoint of an inner side, unless an earlier point has done away with that side.
  void halve(int from, int to);

 private:
  struct Cells;

  std::unique_ptr<Cells> cells_;
  std::vector<Vec2> points_;
};

}  // namespace alphasolid
