#include "geometry/search/point_tree.h"

#include <algorithm>
#include <bit>
#include <limits>

#include "geometry/parallel.h"

namespace alphasolid {
namespace {

constexpr int kLeafSize = 16;
constexpr int kParallelSubtrees = 16;

}  // namespace

PointTree::PointTree(std::span<const Vec3> points)
    : entries_(points.size()), splits_(std::bit_ceil(points.size() / kLeafSize + 2)) {
  for (int i = 0; i < count(points); ++i) entries_[i] = {points[i], i};
  if (count(points) < 4 * kParallelSubtrees * kLeafSize) {
    build(1, 0, count(points));
    return;
  }
  std::vector<int> bounds = {0, count(points)};
  for (int width = 1; width < kParallelSubtrees; width *= 2) {
    std::vector<int> halves(2 * width + 1, count(points));
    const auto halve = [&](int k) {
      halves[2 * k] = bounds[k];
      halves[2 * k + 1] = split(width + k, bounds[k], bounds[k + 1]);
    };
    parallel_for(width, halve, 1);
    bounds = halves;
  }
  parallel_for(
      kParallelSubtrees, [&](int k) { build(kParallelSubtrees + k, bounds[k], bounds[k + 1]); }, 1);
}

std::vector<int> PointTree::spatial_order() const {
  std::vector<int> order(entries_.size());
  std::transform(entries_.begin(), entries_.end(), order.begin(),
                 [](const Entry& entry) { return entry.index; });
  return order;
}

int PointTree::split(int node, int begin, int end) {
  Box box;
  const int stride = 1 + (end - begin) / 64;  // A few points show which axis is longest.
  for (int i = begin; i < end; i += stride) box.extend(entries_[i].point);
  int axis = 0;
  box.sizes().maxCoeff(&axis);
  const int middle = begin + (end - begin) / 2;
  std::nth_element(
      entries_.begin() + begin, entries_.begin() + middle, entries_.begin() + end,
      [axis](const Entry& a, const Entry& b) { return a.point[axis] < b.point[axis]; });
  splits_[node] = {entries_[middle].point[axis], axis};
  return middle;
}

void PointTree::build(int node, int begin, int end) {
  if (end - begin <= kLeafSize) return;
  const int middle = split(node, begin, end);
  build(2 * node, begin, middle);
  build(2 * node + 1, middle, end);
}

/// `gap` leads from the query to the node's cell; `visit` may shrink the squared `reach`.
template <class Visit>
void PointTree::search(int node, int begin, int end, const Vec3& query, Vec3 gap,
                       const double& reach, const Visit& visit) const {
  while (end - begin > kLeafSize) {
    const auto [position, axis] = splits_[node];
    const int middle = begin + (end - begin) / 2;
    const double offset = query[axis] - position;
    if (offset < 0) {
      search(2 * node, begin, middle, query, gap, reach, visit);
      begin = middle;
    } else {
      search(2 * node + 1, middle, end, query, gap, reach, visit);
      end = middle;
    }
    node = 2 * node + (offset < 0 ? 1 : 0);
    gap[axis] = offset;
    if (gap.squaredNorm() > reach) return;
  }
  for (int i = begin; i < end; ++i) {
    const double squared = (entries_[i].point - query).squaredNorm();
    if (squared <= reach) visit(Neighbour{squared, entries_[i].index});
  }
}

Neighbour PointTree::nearest(const Vec3& query) const {
  Neighbour best{kInfinity, -1};
  search(1, 0, count(entries_), query, Vec3::Zero(), best.squared_distance,
         [&](const Neighbour& candidate) { best = candidate; });
  return best;
}

void PointTree::nearest(const Vec3& query, int k, std::vector<Neighbour>& found) const {
  k = std::min(k, count(entries_));
  found.resize(k);
  if (k == 0) return;
  Neighbour* const sorted = found.data();
  int held = 0;
  double reach = kInfinity;
  search(1, 0, count(entries_), query, Vec3::Zero(), reach, [&](const Neighbour& candidate) {
    int at = held < k ? held++ : k - 1;
    for (; at > 0 && sorted[at - 1].squared_distance > candidate.squared_distance; --at)
      sorted[at] = sorted[at - 1];
    sorted[at] = candidate;
    if (held == k) reach = sorted[k - 1].squared_distance;
  });
}

void PointTree::within(const Vec3& query, double radius, std::vector<Neighbour>& found) const {
  found.clear();
  const double reach = radius * radius;
  search(1, 0, count(entries_), query, Vec3::Zero(), reach,
         [&](const Neighbour& candidate) { found.push_back(candidate); });
}

}  // namespace alphasolid
