#include "geometry/triangle_tree.h"

#include <algorithm>
#include <bit>

#include "geometry/parallel.h"

namespace alphasolid {
namespace {

constexpr int kLeafSize = 4;
constexpr int kParallelTriangles = 4096;

/// Without the branches of Eigen's own.
double squared_gap(const Box& box, const Vec3& point) {
  return (box.min() - point).cwiseMax(point - box.max()).cwiseMax(0.0).squaredNorm();
}

}  // namespace

TriangleTree::TriangleTree(const Mesh& mesh)
    : mesh_(mesh),
      entries_(mesh.triangles.size()),
      boxes_(2 * std::bit_ceil(mesh.triangles.size() / kLeafSize + 1)) {
  for (int t = 0; t < count(entries_); ++t)
    entries_[t] = {box_of(mesh.corners(t)).center().cast<float>(), t};
  build(1, 0, count(entries_));
}

int TriangleTree::split(int begin, int end) {
  Eigen::AlignedBox3f centres;
  const int stride = 1 + (end - begin) / 64;  // A few centres show which axis is longest.
  for (int i = begin; i < end; i += stride) centres.extend(entries_[i].centre);
  int axis = 0;
  centres.sizes().maxCoeff(&axis);
  const int middle = begin + (end - begin) / 2;
  std::nth_element(
      entries_.begin() + begin, entries_.begin() + middle, entries_.begin() + end,
      [axis](const Entry& a, const Entry& b) { return a.centre[axis] < b.centre[axis]; });
  return middle;
}

void TriangleTree::build(int node, int begin, int end) {
  if (end - begin <= kLeafSize) {
    for (int i = begin; i < end; ++i)
      boxes_[node].extend(box_of(mesh_.corners(entries_[i].triangle)));
    return;
  }
  const std::array bounds = {begin, split(begin, end), end};
  const auto build_half = [&](int k) { build(2 * node + k, bounds[k], bounds[k + 1]); };
  if (end - begin > kParallelTriangles) {
    parallel_for(2, build_half, 1);
  } else {
    build_half(0);
    build_half(1);
  }
  boxes_[node] = boxes_[2 * node].merged(boxes_[2 * node + 1]);
}

void TriangleTree::try_triangle(int triangle, const Vec3& query, Foot& best) const {
  const Corners corners = mesh_.corners(triangle);
  if (squared_gap(box_of(corners), query) >= best.squared_distance) return;
  const Vec3 weights = nearest_weights(corners, query);
  const Vec3 point = point_at(corners, weights);
  const double squared = (point - query).squaredNorm();
  if (squared < best.squared_distance) best = {triangle, weights, point, squared};
}

void TriangleTree::descend(int node, int begin, int end, const Vec3& query, double enough,
                           Foot& best) const {
  if (end - begin <= kLeafSize) {
    for (int i = begin; i < end; ++i) try_triangle(entries_[i].triangle, query, best);
    return;
  }
  const std::array bounds = {begin, begin + (end - begin) / 2, end};
  const std::array gaps = {squared_gap(boxes_[2 * node], query),
                           squared_gap(boxes_[2 * node + 1], query)};
  const int nearer = gaps[1] < gaps[0] ? 1 : 0;
  for (const int k : {nearer, 1 - nearer})
    if (std::max(gaps[k], enough) < best.squared_distance)
      descend(2 * node + k, bounds[k], bounds[k + 1], query, enough, best);
}

Foot TriangleTree::nearest(const Vec3& query, int guess, double near_enough) const {
  Foot best;
  if (guess >= 0) try_triangle(guess, query, best);
  if (best.squared_distance > square(near_enough))
    descend(1, 0, count(entries_), query, square(near_enough), best);
  return best;
}

void TriangleTree::collect(int node, int begin, int end, const Box& box,
                           std::vector<int>& found) const {
  if (!boxes_[node].intersects(box)) return;
  if (end - begin <= kLeafSize) {
    for (int i = begin; i < end; ++i)
      if (box_of(mesh_.corners(entries_[i].triangle)).intersects(box))
        found.push_back(entries_[i].triangle);
    return;
  }
  const int middle = begin + (end - begin) / 2;
  collect(2 * node, begin, middle, box, found);
  collect(2 * node + 1, middle, end, box, found);
}

void TriangleTree::overlapping(const Box& box, std::vector<int>& found) const {
  found.clear();
  collect(1, 0, count(entries_), box, found);
}

}  // namespace alphasolid
