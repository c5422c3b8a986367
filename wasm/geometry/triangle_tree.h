#pragma once

#include <limits>
#include <vector>

#include "geometry/mesh.h"
#include "geometry/triangle.h"

namespace alphasolid {

/// The point of a mesh that is nearest to a query.
struct Foot {
  int triangle = -1;
  Vec3 weights = Vec3::Zero();  // Barycentric, in that triangle.
  Vec3 point = Vec3::Zero();
  double squared_distance = std::numeric_limits<double>::infinity();
};

/// A box hierarchy over a copy of a mesh's triangles. Any number of threads may query it.
class TriangleTree {
 public:
  explicit TriangleTree(const Mesh& mesh);

  /// A `guess` at the triangle, such as the answer for a point nearby, makes it quicker.
  /// The search ends at the first point that is within `near_enough`.
  Foot nearest(const Vec3& query, int guess = -1, double near_enough = 0) const;
  /// The triangles whose boxes meet `box`.
  void overlapping(const Box& box, std::vector<int>& found) const;

 private:
  struct Entry {
    Vec3f centre;
    int triangle;
  };

  int split(int begin, int end);
  void build(int node, int begin, int end);
  void try_triangle(int triangle, const Vec3& query, Foot& best) const;
  void descend(int node, int begin, int end, const Vec3& query, double enough, Foot& best) const;
  void collect(int node, int begin, int end, const Box& box, std::vector<int>& found) const;

  Mesh mesh_;
  std::vector<Entry> entries_;
  std::vector<Box> boxes_;  // Node n has children 2n and 2n + 1, which halve its entries.
};

}  // namespace alphasolid
