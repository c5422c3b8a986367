#pragma once

#include <span>
#include <vector>

#include "geometry/vec.h"

namespace alphasolid {

struct Neighbour {
  double squared_distance;
  int index;
};

/// Neighbour search in a copy of a point set. Any number of threads may query it.
class PointTree {
 public:
  explicit PointTree(std::span<const Vec3> points);

  /// The tree must not be empty.
  Neighbour nearest(const Vec3& query) const;
  /// The `k` nearest points, or all if there are fewer, nearest first.
  void nearest(const Vec3& query, int k, std::vector<Neighbour>& found) const;
  /// All points within `radius`, in no particular order.
  void within(const Vec3& query, double radius, std::vector<Neighbour>& found) const;
  /// The points' indices, in an order that keeps neighbours together.
  std::vector<int> spatial_order() const;

 private:
  struct Entry {
    Vec3 point;
    int index;
  };
  struct Split {
    double position;
    int axis;
  };

  int split(int node, int begin, int end);
  void build(int node, int begin, int end);
  template <class Visit>
  void search(int node, int begin, int end, const Vec3& query, Vec3 gap, const double& reach,
              const Visit& visit) const;

  std::vector<Entry> entries_;
  std::vector<Split> splits_;  // Node n has children 2n and 2n + 1, which halve its entries.
};

}  // namespace alphasolid
