#include "geometry/search/point_tree.h"

#include <algorithm>
#include <bit>
#include <limits>

#include <array>
#include "geometry/parallel.h"
#include "geometry/search/cut_at_rank.h"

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
  splits_[node] = {cut_at_rank(std::span(entries_).subspan(begin, end - begin), middle - begin,
                               [axis](const Entry& entry) { return entry.point[axis]; }),
                   axis};
  return middle;
}

void PointTree::build(int node, int begin, int end) {
  if (end - begin <= kLeafSize) return;
  const int middle = split(node, begin, end);
  build(2 * node, begin, middle);
  build(2 * node + 1, middle, end);
}

/// `gap` leads from the query to the node's cell. `visit` is given the points of a leaf that are
/// within the squared `reach`, and may shrink that.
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
  std::array<Neighbour, kLeafSize> near;
  int kept = 0;
  for (int i = begin; i < end; ++i) {
    near[kept] = {(entries_[i].point - query).squaredNorm(), entries_[i].index};
    kept += near[kept].squared_distance <= reach ? 1 : 0;
  }
  visit(std::span(near).first(kept));
}

Neighbour PointTree::nearest(const Vec3& query) const {
  Neighbour best{kInfinity, -1};
  search(1, 0, count(entries_), query, Vec3::Zero(), best.squared_distance,
         [&](std::span<const Neighbour> candidates) {
           for (const Neighbour& candidate : candidates)
             if (candidate.squared_distance <= best.squared_distance) best = candidate;
         });
  return best;
}

void PointTree::nearest(const Vec3& query, int k, std::vector<Neighbour>& found) const {
  k = std::min(k, count(entries_));
  found.resize(k);
  if (k == 0) return;
  Neighbour* const sorted = found.data();
  int held = 0;
  double reach = kInfinity;
  const auto insert = [&](std::span<const Neighbour> candidates) {
    for (const Neighbour& candidate : candidates) {
      if (candidate.squared_distance > reach) continue;
      int at = held < k ? held++ : k - 1;
      for (; at > 0 && sorted[at - 1].squared_distance > candidate.squared_distance; --at)
        sorted[at] = sorted[at - 1];
      sorted[at] = candidate;
      if (held == k) reach = sorted[k - 1].squared_distance;
    }
  };
  search(1, 0, count(entries_), query, Vec3::Zero(), reach, insert);
}

void PointTree::within(const Vec3& query, double radius, std::vector<Neighbour>& found) const {
  found.clear();
  const double reach = radius * radius;
  search(1, 0, count(entries_), query, Vec3::Zero(), reach, [&](std::span<const Neighbour> near) {
    for (const Neighbour& each : near) found.push_back(each);
  });
}

}  // namespace alphasolid
