#include "geometry/search/crossings.h"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <algorithm>
#include <numeric>

#include "geometry/parallel.h"

namespace alphasolid {
namespace {

using Kernel = CGAL::Epick;

/// In parts of the triangles' size: far above rounding error, and far below any real gap.
constexpr double kClearGap = 1e-9;

Kernel::Point_3 exact(const Vec3& p) { return {p.x(), p.y(), p.z()}; }
Kernel::Triangle_3 exact(const Corners& t) { return {exact(t[0]), exact(t[1]), exact(t[2])}; }

/// Whether `b` lies clearly beyond a plane through one of a's sides, upright to `up`. Corners that
/// b shares with that side may touch the plane. Neighbours on a smooth surface are nearly coplanar,
/// which is the exact tests' slow case, and this settles almost all of them.
bool beyond_a_side(const Triangle& a, const Corners& at_a, const Triangle& b, const Corners& at_b) {
  const Vec3 up = area_normal(at_a);
  for (int k = 0; k < 3; ++k) {
    const int next = (k + 1) % 3;
    const Vec3 side = at_a[next] - at_a[k];
    const Vec3 outward = side.cross(up);
    const double margin = kClearGap * outward.lpNorm<1>() * side.lpNorm<1>();
    const auto clear = [&](int j) {
      return b[j] == a[k] || b[j] == a[next] || outward.dot(at_b[j] - at_a[k]) > margin;
    };
    if (clear(0) && clear(1) && clear(2) && outward.dot(at_a[(k + 2) % 3] - at_a[k]) < -margin)
      return true;
  }
  return false;
}

bool is_flat(const Corners& t) { return CGAL::collinear(exact(t[0]), exact(t[1]), exact(t[2])); }

bool far_side_meets(const Corners& from, int corner, const Corners& other) {
  const Kernel::Segment_3 side(exact(from[(corner + 1) % 3]), exact(from[(corner + 2) % 3]));
  return CGAL::do_intersect(exact(other), side);
}

constexpr int kLongestRun = 16;
constexpr double kRunWidth = 4;  // In sizes of its first triangle.

void find_crossings(const Mesh& mesh, std::span<const int> run, const std::vector<int>& near,
                    const Flags& is_suspect, std::vector<int>& crossing) {
  std::array<Corners, kLongestRun> corners;
  std::array<Box, kLongestRun> boxes;
  for (int i = 0; i < count(run); ++i) {
    boxes[i] = box_of(corners[i] = mesh.corners(run[i]));
    if (is_flat(corners[i])) crossing.push_back(run[i]);
  }
  for (const int u : near) {
    const Corners other = mesh.corners(u);
    const Box box = box_of(other);
    for (int i = 0; i < count(run) && (u > run[i] || !is_suspect[u]); ++i)
      if (boxes[i].intersects(box) &&
          triangles_cross(mesh.triangles[run[i]], corners[i], mesh.triangles[u], other))
        crossing.insert(crossing.end(), {run[i], u});
  }
}

}  // namespace

bool triangles_cross(const Triangle& a, const Corners& at_a, const Triangle& b,
                     const Corners& at_b) {
  if (beyond_a_side(a, at_a, b, at_b) || beyond_a_side(b, at_b, a, at_a)) return false;
  if (is_flat(at_a) || is_flat(at_b)) return true;

  int shared = 0, sum_in_a = 0, sum_in_b = 0;
  for (int i = 0; i < 3; ++i)
    for (int j = 0; j < 3; ++j)
      if (a[i] == b[j]) ++shared, sum_in_a += i, sum_in_b += j;
  if (shared == 0) return CGAL::do_intersect(exact(at_a), exact(at_b));
  if (shared == 1)
    return far_side_meets(at_a, sum_in_a, at_b) || far_side_meets(at_b, sum_in_b, at_a);
  if (shared == 3) return true;

  const int lone = 3 - sum_in_a;
  const auto p = exact(at_a[(lone + 1) % 3]), q = exact(at_a[(lone + 2) % 3]);
  const auto r = exact(at_a[lone]), s = exact(at_b[3 - sum_in_b]);
  return CGAL::coplanar(p, q, r, s) && CGAL::coplanar_orientation(p, q, r, s) == CGAL::POSITIVE;
}

std::vector<int> crossing_triangles(const Mesh& mesh) {
  std::vector<int> all(mesh.triangles.size());
  std::iota(all.begin(), all.end(), 0);
  return crossing_triangles(mesh, TriangleTree(mesh), all);
}

std::vector<int> crossing_triangles(const Mesh& mesh, const TriangleTree& tree,
                                    std::span<const int> suspects) {
  constexpr int kGrain = 512;
  Flags is_suspect(mesh.triangles.size());
  for (const int t : suspects) is_suspect[t] = true;
  std::vector<std::vector<int>> found(count(suspects) / kGrain + 1);
  parallel_ranges(count(suspects), kGrain, [&](int begin, int end) {
    std::vector<int>& crossing = found[begin / kGrain];
    std::vector<int> near;
    for (int first = begin, last = 0; first < end; first = last) {
      // Triangles that follow each other are mostly close, so a run of them shares one search.
      Box run = box_of(mesh.corners(suspects[first]));
      const double widest = kRunWidth * run.sizes().sum();
      for (last = first + 1; last < std::min(end, first + kLongestRun); ++last) {
        const Box longer = run.merged(box_of(mesh.corners(suspects[last])));
        if (longer.sizes().sum() > widest) break;
        run = longer;
      }
      tree.overlapping(run, near);
      find_crossings(mesh, suspects.subspan(first, last - first), near, is_suspect, crossing);
    }
  });
  std::vector<int> all;
  for (const auto& part : found) all.insert(all.end(), part.begin(), part.end());
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

}  // namespace alphasolid
