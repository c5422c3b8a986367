#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace alphasolid {

/// Union-find over [0, items). A set is named by its lowest member.
class DisjointSets {
 public:
  explicit DisjointSets(int items) : parents_(items) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  int find(int item) {
    while (parents_[item] != item) item = parents_[item] = parents_[parents_[item]];
    return item;
  }

  /// False if they were in one set already.
  bool unite(int a, int b) {
    a = find(a);
    b = find(b);
    parents_[std::max(a, b)] = std::min(a, b);
    return a != b;
  }

 private:
  std::vector<int> parents_;
};

}  // namespace alphasolid
