#pragma once

#include <limits>
#include <vector>

#include "geometry/mesh.h"
#include "geometry/search/box_tree.h"
#include "geometry/triangle.h"

namespace alphasolid {

/// The point of a mesh that is nearest to a query.
struct Foot {
  int triangle = -1;
  Vec3 weights = Vec3::Zero();  // Barycentric, in that triangle.
  Vec3 point = Vec3::Zero();
  double squared_distance = kInfinity;
};

/// A box hierarchy over a copy of a mesh's triangles. Any number of threads may query it.
class TriangleTree {
 public:
  explicit TriangleTree(const Mesh& mesh);

  /// A `guess` at the triangle, such as the answer for a point nearby, makes it quicker.
  /// The search ends at the first point that is within `near_enough`.
  Foot nearest(const Vec3& query, int guess = -1, double near_enough = 0) const;
  /// The triangles whose boxes meet `box`, and perhaps some that very nearly do.
  void overlapping(const Box& box, std::vector<int>& found) const;

 private:
  Mesh mesh_;
  BoxTree boxes_;
};

}  // namespace alphasolid
