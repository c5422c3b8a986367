#include "scan/sites/strays.h"

#include <algorithm>
#include <map>

#include "geometry/disjoint_sets.h"
#include "geometry/numerics/statistics.h"
#include "geometry/parallel.h"
#include "geometry/points/local_fit.h"
#include "geometry/points/subsample.h"

namespace alphasolid {
namespace {

constexpr int kDensityPoints = 8;
constexpr int kShapePoints = 16;
/// A random sample's neighbourhoods are almost never this many times as wide as its median one.
constexpr double kSparse = 2.2;
/// Thickness over radius. Points that fill a ball have about 0.35.
constexpr double kSheetThickness = 0.16;
constexpr double kClearSheetThickness = 0.06;
/// Neighbourhoods within this ratio of each other belong to the same sampling.
constexpr double kSimilarScale = 1.8;

/// Links longer than this, in neighbourhood radii of their denser end, bridge a gap.
constexpr double kLongestLink = 2;
constexpr double kLargestClumpShare = 0.02;
/// Fewer points cannot show that they enclose a body.
constexpr int kFewestInBody = 60;

/// The distance to the last of a point's nearest few.
float radius_at(const Vec3& point, const PointTree& tree, std::vector<Neighbour>& found) {
  tree.nearest(point, kDensityPoints, found);
  return static_cast<float>(std::sqrt(found.back().squared_distance));
}

double median_radius(std::span<const Vec3> points, const PointTree& tree) {
  constexpr int kRadiusProbes = 3000;
  std::vector<float> radii;
  std::vector<Neighbour> found;
  for (const Vec3& point : at_most(points, kRadiusProbes))
    radii.push_back(radius_at(point, tree, found));
  return median(radii);
}

/// Whether enough of the points that come just before and after this one lie within `radius`.
/// In spatial order that is so for most, which saves their search.
bool is_plainly_dense(std::span<const Vec3> points, int point, double radius) {
  constexpr int kEitherSide = 20;
  int near = 0;
  for (int i = std::max(point - kEitherSide, 0); i < std::min(point + kEitherSide, count(points));
       ++i)
    near += (points[i] - points[point]).squaredNorm() <= square(radius) ? 1 : 0;
  return near >= kDensityPoints;
}

/// How far the point and its neighbours are from the neighbours' plane, over their radius.
double thickness_at(const Vec3& point, Neighbourhood& around) {
  const double radius = around.gather_nearest(point, kShapePoints + 1);
  const Spread spread = spread_of(std::span(around.points()).subspan(1));
  const double offset = std::abs(spread.axes.col(0).dot(point - spread.centre));
  return std::max(spread.deviations[0], offset / 2) / radius;
}

/// Also gives each point's radius.
std::map<int, std::vector<int>> clusters_of(std::span<const Vec3> points, const PointTree& tree,
                                            std::vector<float>& radii) {
  std::vector<std::array<Neighbour, kDensityPoints>> nearest(points.size());
  radii.resize(points.size());
  parallel_ranges(count(points), 1024, [&](int begin, int end) {
    std::vector<Neighbour> found;
    for (int i = begin; i < end; ++i) {
      radii[i] = radius_at(points[i], tree, found);
      std::copy(found.begin(), found.end(), nearest[i].begin());
    }
  });
  DisjointSets sets(count(points));
  for (int i = 0; i < count(points); ++i) {
    const double own = std::min<double>(radii[i], 2 * std::sqrt(nearest[i][2].squared_distance));
    for (const auto& [squared, j] : nearest[i])
      if (squared < square(kLongestLink * std::min<double>(own, radii[j]))) sets.unite(i, j);
  }
  std::map<int, std::vector<int>> clusters;
  for (int i = 0; i < count(points); ++i) clusters[sets.find(i)].push_back(i);
  return clusters;
}

bool is_body(const std::vector<int>& cluster, std::span<const Vec3> points, const PointTree& tree) {
  if (count(cluster) > kLargestClumpShare * count(points)) return true;
  if (count(cluster) < kFewestInBody) return false;
  Neighbourhood around(points, tree);
  std::vector<double> thickness;
  thickness.reserve(cluster.size());
  for (const int i : cluster) thickness.push_back(thickness_at(points[i], around));
  return median(thickness) < kSheetThickness;
}

}  // namespace

Flags isolated_points(std::span<const Vec3> points, const PointTree& tree) {
  Flags stray(points.size());
  if (count(points) <= 2 * kShapePoints) return stray;
  const double sparse = kSparse * median_radius(points, tree);
  Flags is_sparse(points.size());
  parallel_ranges(count(points), 1024, [&](int begin, int end) {
    std::vector<Neighbour> found;
    for (int i = begin; i < end; ++i)
      is_sparse[i] =
          !is_plainly_dense(points, i, sparse) && radius_at(points[i], tree, found) > sparse;
  });

  std::vector<float> thickness(points.size());
  const auto for_each_sparse = [&](const auto& visit) {
    parallel_ranges(count(points), 1024, [&](int begin, int end) {
      Neighbourhood around(points, tree);
      for (int i = begin; i < end; ++i)
        if (is_sparse[i]) visit(i, around);
    });
  };
  for_each_sparse([&](int i, Neighbourhood& around) {
    thickness[i] = static_cast<float>(thickness_at(points[i], around));
  });
  // A point on a sparse region's sharp edge is not on a sheet itself, but its peers are.
  for_each_sparse([&](int i, Neighbourhood& around) {
    if (thickness[i] < kClearSheetThickness) return;
    std::vector<Neighbour> found;
    const double radius = radius_at(points[i], tree, found);
    around.gather_nearest(points[i], kShapePoints);
    const auto peers =
        std::count_if(around.found().begin(), around.found().end(), [&](const Neighbour& other) {
          return thickness[other.index] < kSheetThickness &&
                 kSimilarScale * radius_at(points[other.index], tree, found) > radius;
        });
    stray[i] = peers < kShapePoints / 4;
  });
  return stray;
}

Flags floating_clumps(std::span<const Vec3> points) {
  Flags stray(points.size());
  if (count(points) * kLargestClumpShare < 1) return stray;
  const PointTree tree(points);
  std::vector<float> radii;
  std::vector<std::vector<int>> small;
  std::vector<Vec3> body_points;
  std::vector<float> body_radii;
  for (auto& [root, cluster] : clusters_of(points, tree, radii)) {
    if (!is_body(cluster, points, tree)) {
      small.push_back(std::move(cluster));
      continue;
    }
    for (const int i : cluster) {
      body_points.push_back(points[i]);
      body_radii.push_back(radii[i]);
    }
  }
  // Where most points are in small clusters, the sampling is patterned and they are the surface.
  if (small.empty() || 2 * count(body_points) < count(points)) return stray;

  const PointTree bodies(body_points);
  for (const auto& cluster : small) {
    const bool floats = std::all_of(cluster.begin(), cluster.end(), [&](int i) {
      const auto [squared, nearest] = bodies.nearest(points[i]);
      return squared > square(kLongestLink * body_radii[nearest]);
    });
    for (const int i : cluster) stray[i] = floats;
  }
  return stray;
}

}  // namespace alphasolid
