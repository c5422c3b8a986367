#pragma once

#include <functional>
#include <queue>
#include <span>
#include <utility>
#include <vector>

#include "geometry/vec.h"

namespace alphasolid {

/// Dijkstra's search, in a graph of numbered nodes whose edges are listed on demand.
class ShortestPaths {
 public:
  explicit ShortestPaths(int nodes) : distances_(nodes, kInfinity), parents_(nodes, -1) {}

  /// Spreads from the seeds as far as `reach`, and returns the nodes that it came to, nearest
  /// first. `edges_at(node, step)` calls `step(other, length)` for each edge.
  template <class EdgesAt>
  std::vector<int> spread(std::span<const int> seeds, const EdgesAt& edges_at,
                          double reach = kInfinity) {
    using Entry = std::pair<double, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (const int seed : seeds)
      if (std::exchange(distances_[seed], 0) > 0) queue.emplace(0, seed);
    std::vector<int> reached;
    while (!queue.empty()) {
      const Entry nearest = queue.top();
      queue.pop();
      if (nearest.first > distances_[nearest.second]) continue;
      edges_at(reached.emplace_back(nearest.second), [&](int other, double length) {
        if (nearest.first + length >= std::min(reach, distances_[other])) return;
        parents_[other] = nearest.second;
        queue.emplace(distances_[other] = nearest.first + length, other);
      });
    }
    return reached;
  }

  /// Infinite for a node that was not reached.
  double distance(int node) const { return distances_[node]; }
  /// The node before this one on its path. Negative for a seed.
  int parent(int node) const { return parents_[node]; }

 private:
  std::vector<double> distances_;
  std::vector<int> parents_;
};

}  // namespace alphasolid
