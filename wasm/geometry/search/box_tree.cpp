#include "geometry/search/box_tree.h"

#include <algorithm>
#include <bit>
#include <span>

#include "geometry/parallel.h"
#include "geometry/search/cut_at_rank.h"

namespace alphasolid {
namespace {

/// Of the largest coordinate: more than a box and a query can lose in single precision.
constexpr double kRoundingMargin = 1e-6;
constexpr int kParallelBoxes = 4096;
constexpr float kFloatInfinity = std::numeric_limits<float>::infinity();

struct Entry {
  Vec3f centre;
  int number;
};

/// Cuts at powers of two, so that every node's boxes lie together.
void sort_spatially(std::span<Entry> entries) {
  if (entries.size() <= 4) return;
  Eigen::AlignedBox3f centres;
  const int stride = 1 + count(entries) / 32;  // A few centres show which axis is longest.
  for (int i = 0; i < count(entries); i += stride) centres.extend(entries[i].centre);
  int axis = 0;
  centres.sizes().maxCoeff(&axis);
  const auto cut = static_cast<int>(std::bit_floor(entries.size() - 1));
  cut_at_rank(entries, cut, [axis](const Entry& entry) { return entry.centre[axis]; });
  const std::array parts = {entries.first(cut), entries.subspan(cut)};
  // Threads can share only one loop, so it waits for a cut that is about even.
  if (count(parts[1]) > std::max(kParallelBoxes, cut / 2)) {
    parallel_for(
        2, [&](int k) { sort_spatially(parts[k]); }, 1);
  } else {
    for (const std::span<Entry> part : parts) sort_spatially(part);
  }
}

}  // namespace

BoxTree::BoxTree(const std::vector<Box>& boxes) {
  std::vector<Entry> entries;
  entries.reserve(boxes.size());
  Box all(Vec3::Zero());
  for (int i = 0; i < count(boxes); ++i) {
    if (boxes[i].isEmpty()) continue;
    entries.push_back({boxes[i].center().cast<float>(), i});
    all.extend(boxes[i]);
  }
  sort_spatially(entries);

  const auto add_level = [&](int lanes) -> std::vector<Node>& {
    const Node spare = {spread(Vec3::Constant(kFloatInfinity)),
                        spread(Vec3::Constant(-kFloatInfinity))};
    return levels_.emplace_back(std::max((lanes + 3) / 4, 1), spare);
  };
  const double margin = kRoundingMargin * all.max().cwiseMax(-all.min()).maxCoeff();
  std::vector<Node>& leaves = add_level(count(entries));
  order_.resize(entries.size());
  for (int i = 0; i < count(entries); ++i) {
    const Box& box = boxes[order_[i] = entries[i].number];
    for (int axis = 0; axis < 3; ++axis) {
      leaves[i / 4].low[axis][i % 4] = static_cast<float>(box.min()[axis] - margin);
      leaves[i / 4].high[axis][i % 4] = static_cast<float>(box.max()[axis] + margin);
    }
  }
  while (levels_.back().size() > 1) {
    std::vector<Node>& above = add_level(count(levels_.back()));
    const std::vector<Node>& below = levels_[levels_.size() - 2];
    for (int i = 0; i < count(below); ++i) {
      for (int axis = 0; axis < 3; ++axis) {
        const Lanes low = below[i].low[axis], high = below[i].high[axis];
        above[i / 4].low[axis][i % 4] = std::min({low[0], low[1], low[2], low[3]});
        above[i / 4].high[axis][i % 4] = std::max({high[0], high[1], high[2], high[3]});
      }
    }
  }
}

void BoxTree::collect(int level, int index, const Node& box, std::vector<int>& found) const {
  const Node& node = levels_[level][index];
  const auto meet_along = [&](int axis) {
    return (node.low[axis] <= box.high[axis]) & (box.low[axis] <= node.high[axis]);
  };
  const auto meet = meet_along(0) & meet_along(1) & meet_along(2);
  for (unsigned lanes = (meet[0] & 1) | (meet[1] & 2) | (meet[2] & 4) | (meet[3] & 8); lanes != 0;
       lanes &= lanes - 1) {
    const int child = 4 * index + std::countr_zero(lanes);
    if (level == 0) {
      found.push_back(order_[child]);
    } else {
      collect(level - 1, child, box, found);
    }
  }
}

void BoxTree::overlapping(const Box& box, std::vector<int>& found) const {
  collect(count(levels_) - 1, 0, {spread(box.min()), spread(box.max())}, found);
}

}  // namespace alphasolid
