#include "geometry/search/crossings.h"

#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>

#include <algorithm>
#include <numeric>

#include "geometry/numerics/random.h"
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

/// The vertices whose triangles go once round them, and all face the same way along some axis.
/// Triangles that share such a vertex cannot cross, which settles nearly every pair on a surface.
Flags plain_stars(const Mesh& mesh) {
  struct Star {
    Vec3 axis = Vec3::Zero();
    std::uint64_t loose_ends = 0;  // Cancels out where each edge has a triangle on both sides.
    int turns = 0;
    bool upright = true;
  };
  std::vector<Star> stars(mesh.vertices.size());
  for (int t = 0; t < count(mesh.triangles); ++t) {
    const Vec3 normal = mesh.area_normal(t);
    for (const int v : mesh.triangles[t]) stars[v].axis += normal;
  }
  const Vec3 oblique(0.5377, 0.3188, -0.7806);  // Any direction that parts are not lined up with.
  for (int t = 0; t < count(mesh.triangles); ++t) {
    const Vec3 normal = mesh.area_normal(t);
    for (int k = 0; k < 3; ++k) {
      const Triangle& face = mesh.triangles[t];
      const int v = face[k], from = face[(k + 1) % 3], to = face[(k + 2) % 3];
      Star& star = stars[v];
      const Vec3 a = mesh.vertices[from] - mesh.vertices[v],
                 b = mesh.vertices[to] - mesh.vertices[v];
      const Vec3 across = star.axis.cross(oblique);
      star.turns += across.dot(a) >= 0 && across.dot(b) < 0 ? 1 : 0;
      star.loose_ends += Random::mix(from) - Random::mix(to);
      const double margin = kClearGap * star.axis.lpNorm<1>() * (a.squaredNorm() + b.squaredNorm());
      if (!(star.axis.dot(normal) > margin)) star.upright = false;
    }
  }
  Flags plain(stars.size());
  for (int v = 0; v < count(plain); ++v)
    plain[v] = stars[v].upright && stars[v].turns == 1 && stars[v].loose_ends == 0;
  return plain;
}

constexpr int kLongestRun = 16;
constexpr double kRunWidth = 4;  // In sizes of its first triangle.

/// With no branch for each axis, since those could not be predicted.
bool meet(const Box& a, const Box& b) {
  int overlaps = 0;
  for (int k = 0; k < 3; ++k)
    overlaps += int{a.min()[k] <= b.max()[k]} + int{b.min()[k] <= a.max()[k]};
  return overlaps == 6;
}

void find_crossings(const Mesh& mesh, std::span<const int> run, const std::vector<int>& near,
                    const Flags& is_suspect, const Flags& plain, std::vector<int>& crossing) {
  std::array<Corners, kLongestRun> corners;
  std::array<Box, kLongestRun> boxes;
  std::array<Triangle, kLongestRun> plain_corners;  // With -1 for the others.
  for (int i = 0; i < count(run); ++i) {
    boxes[i] = box_of(corners[i] = mesh.corners(run[i]));
    for (int k = 0; k < 3; ++k) {
      const int v = mesh.triangles[run[i]][k];
      plain_corners[i][k] = plain[v] ? v : -1;
    }
    if (plain_corners[i] == Triangle{-1, -1, -1} && is_flat(corners[i])) crossing.push_back(run[i]);
  }
  for (const int u : near) {
    if (u <= run[0] && is_suspect[u]) continue;
    const Triangle& face = mesh.triangles[u];
    const auto has = [&](int v) { return v == face[0] || v == face[1] || v == face[2]; };
    const Corners other = mesh.corners(u);
    const Box box = box_of(other);
    for (int i = 0; i < count(run) && (u > run[i] || !is_suspect[u]); ++i)
      if (meet(boxes[i], box) &&
          std::none_of(plain_corners[i].begin(), plain_corners[i].end(), has) &&
          triangles_cross(mesh.triangles[run[i]], corners[i], face, other))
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
  if (suspects.empty()) return {};
  const Flags plain = plain_stars(mesh);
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
      find_crossings(mesh, suspects.subspan(first, last - first), near, is_suspect, plain,
                     crossing);
    }
  });
  std::vector<int> all;
  for (const auto& part : found) all.insert(all.end(), part.begin(), part.end());
  std::sort(all.begin(), all.end());
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

}  // namespace alphasolid
