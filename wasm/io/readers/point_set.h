#pragma once

#include <vector>

#include "geometry/search/point_hash.h"

namespace alphasolid {

/// Numbers distinct points in the order of their first appearance.
class PointSet {
 public:
  /// The number of `point`, which is size() - 1 if it is new.
  int insert(const Vec3& point) {
    if (2 * points_.size() >= slots_.size()) grow();
    int& slot = slot_for(point);
    if (slot < 0) {
      slot = count(points_);
      points_.push_back(point);
    }
    return slot;
  }

  int size() const { return count(points_); }

 private:
  int& slot_for(const Vec3& point) {
    for (std::uint64_t hash = hash_of(point);; ++hash) {
      int& slot = slots_[hash & (slots_.size() - 1)];
      if (slot < 0 || points_[slot] == point) return slot;
    }
  }

  void grow() {
    slots_.assign(2 * slots_.size(), -1);
    for (int i = 0; i < count(points_); ++i) slot_for(points_[i]) = i;
  }

  std::vector<Vec3> points_;
  std::vector<int> slots_ = {-1, -1};  // Open addressing, in a power of two.
};

}  // namespace alphasolid
