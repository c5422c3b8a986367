#pragma once

#include <array>
#include <limits>
#include <vector>

#include "geometry/numerics/lanes.h"
#include "geometry/vec.h"

namespace alphasolid {

/// A hierarchy over numbered boxes, four to a node so that one instruction tests them all. It is
/// in single precision, with each box a little enlarged. Any number of threads may query it.
class BoxTree {
 public:
  /// Empty boxes are left out.
  explicit BoxTree(const std::vector<Box>& boxes);

  /// Adds the boxes that meet `box` to `found`, and perhaps some that very nearly do.
  void overlapping(const Box& box, std::vector<int>& found) const;

  /// Calls `visit(number)` for the boxes within `squared_reach` of the query, mostly the nearer
  /// ones first. It returns the reach from then on, and may end the search with zero.
  template <class Visit>
  void approach(const Vec3& query, double squared_reach, const Visit& visit) const {
    descend(count(levels_) - 1, 0, spread(query), squared_reach, visit);
  }

 private:
  using Points = std::array<Lanes, 3>;  // By axis.

  struct Node {
    Points low, high;
  };

  static Points spread(const Vec3& point) {
    const Vec3f single = point.cast<float>();
    return {Lanes{} + single[0], Lanes{} + single[1], Lanes{} + single[2]};
  }
  static Lanes larger(Lanes a, Lanes b) { return a < b ? b : a; }

  template <class Visit>
  void descend(int level, int index, const Points& query, double& reach, const Visit& visit) const {
    constexpr float kRoundedDown = 1 - 1e-6F;
    const Node& node = levels_[level][index];
    Lanes squares{};
    for (int axis = 0; axis < 3; ++axis) {
      const Lanes gap =
          larger(larger(node.low[axis] - query[axis], query[axis] - node.high[axis]), Lanes{});
      squares += gap * gap;
    }
    squares *= kRoundedDown;
    std::array gaps = {squares[0], squares[1], squares[2], squares[3]};
    for (;;) {
      const int left = gaps[1] < gaps[0] ? 1 : 0, right = gaps[3] < gaps[2] ? 3 : 2;
      const int nearest = gaps[right] < gaps[left] ? right : left;
      if (!(gaps[nearest] < reach)) return;
      gaps[nearest] = std::numeric_limits<float>::infinity();
      if (level == 0) {
        reach = visit(order_[4 * index + nearest]);
      } else {
        descend(level - 1, 4 * index + nearest, query, reach, visit);
      }
    }
  }

  void collect(int level, int index, const Node& box, std::vector<int>& found) const;

  std::vector<int> order_;  // The box in each lane of level zero.
  /// Lane k of node n bounds node 4n + k of the level below. A spare lane is infinitely far away.
  std::vector<std::vector<Node>> levels_;
};

}  // namespace alphasolid
