#include "solid/cells/thin_walls.h"

#include <algorithm>
#include <optional>

#include "geometry/parallel.h"
#include "geometry/points/local_fit.h"

namespace alphasolid {
namespace {

constexpr int kWallNeighbours = 48;
/// Unit normals whose product is below this belong to two sides of one wall.
constexpr double kTwoSides = -0.7;
constexpr int kFewestOpposed = 3;
/// In spacings. Both sides count towards the spacing, so each is sparser than that suggests.
constexpr double kSafeThickness = 2.5;
/// In spacings. In a thinner wall the Voronoi cells do not show which side a sample is on.
constexpr double kMixedThickness = 1;
constexpr double kPiercedReach = 12;  // In spacings, from a pierced place.

bool opposed(const Vec3& a, const Vec3& b) { return a.dot(b) < kTwoSides * a.norm() * b.norm(); }

struct Wall {
  Vec3 axis;           // The unit normal of the sample's side.
  double thickness;    // Negative in a slot.
  double other_share;  // Of the neighbours.
};

std::optional<Wall> wall_at(const Vec3& point, const Vec3& normal, const Samples& samples,
                            const std::vector<Vec3>& normals, const std::vector<Neighbour>& found) {
  Vec3 axis = Vec3::Zero();
  std::array<Vec3, 2> sums = {Vec3::Zero(), Vec3::Zero()};
  std::array<int, 2> members = {0, 0};
  for (const auto& [squared, other] : found) {
    const int side = opposed(normal, normals[other]) ? 1 : 0;
    if (side == 0 && !opposed(-normal, normals[other])) continue;
    axis += (1 - 2 * side) * normals[other];
    sums[side] += samples.points[other] - point;
    ++members[side];
  }
  if (members[0] == 0 || members[1] < kFewestOpposed) return std::nullopt;
  axis.normalize();
  return Wall{axis, axis.dot(sums[0] / members[0] - sums[1] / members[1]),
              static_cast<double>(members[1]) / kWallNeighbours};
}

}  // namespace

std::vector<Vec3> pierced_places(const Mesh& boundary, const std::vector<Vec3>& normals) {
  std::vector<Vec3> places;
  for (const auto& [a, b, c] : boundary.triangles)
    if (std::max({a, b, c}) < count(normals) &&
        (opposed(normals[a], normals[b]) || opposed(normals[a], normals[c])))
      places.push_back(boundary.vertices[a]);
  return places;
}

void thicken_walls(const std::vector<Vec3>& places, Samples& thickened,
                   std::vector<Vec3>& normals) {
  const Samples samples = thickened;
  const std::vector<Vec3> given = normals;
  const PointTree tree(samples.points), trouble(places);
  const auto for_each_sample = [&](const auto& visit) {
    parallel_ranges(count(given), 1024, [&](int begin, int end) {
      Neighbourhood around(samples.points, tree);
      for (int v = begin; v < end; ++v)
        if (trouble.nearest(samples.points[v]).squared_distance <
            square(kPiercedReach * samples.spacing[v]))
          visit(v, around);
    });
  };
  Flags mixed(given.size());
  for_each_sample([&](int v, Neighbourhood& around) {
    around.gather_nearest(samples.points[v], kWallNeighbours);
    const auto wall = wall_at(samples.points[v], given[v], samples, given, around.found());
    if (!wall) return;
    mixed[v] = std::abs(wall->thickness) < kMixedThickness * samples.spacing[v];
    const double lack = kSafeThickness * samples.spacing[v] - std::abs(wall->thickness);
    // Fading in with the other side's share leaves no step where the wall grows thick.
    const double step = std::max(lack, 0.0) / 2 * std::min(3 * wall->other_share, 1.0);
    thickened.points[v] += std::copysign(step, wall->thickness) * wall->axis;
  });

  // Amid a mixed wall whole patches face one way, so its neighbours are dealt out with it.
  std::vector<Vec3> mixed_points;
  for (int v = 0; v < count(mixed); ++v)
    if (mixed[v]) mixed_points.push_back(samples.points[v]);
  if (mixed_points.empty()) return;
  const PointTree mixed_tree(mixed_points);
  for_each_sample([&](int v, Neighbourhood& around) {
    const Vec3& point = samples.points[v];
    const double safe = kSafeThickness * samples.spacing[v];
    if (mixed_tree.nearest(point).squared_distance > square(1.5 * safe)) return;
    around.gather_nearest(point, kWallNeighbours);
    const LocalFit middle(around.points());
    if (2 * middle.residual() > kMixedThickness * samples.spacing[v]) return;
    normals[v] = middle.normal_at(point) * (middle.height_over(point) < 0 ? -1 : 1);
    thickened.points[v] = middle.project(point) + safe / 2 * normals[v];
  });
}

}  // namespace alphasolid
