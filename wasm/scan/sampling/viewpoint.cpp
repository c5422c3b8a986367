#include "scan/sampling/viewpoint.h"

#include <algorithm>

#include "geometry/numerics/statistics.h"
#include "geometry/parallel.h"
#include "geometry/points/local_fit.h"
#include "geometry/points/subsample.h"

namespace alphasolid {
namespace {

constexpr int kFewestRays = 200;
constexpr int kSightProbes = 500;
constexpr int kNeighbourRays = 16;
/// A glance at this many points rules out most scans of whole objects.
constexpr int kGlancePoints = 2000;
constexpr double kLayeredAtAGlance = 0.1, kWallsAtAGlance = 0.05, kUnevenAtAGlance = 0.45;

/// The steepest that a sensor sees a surface: the change in depth for a unit step across the rays.
constexpr double kSteepestSlope = 6;
/// Another layer lies over a probe if its points centre within this share of the probe's radius.
/// Beside a silhouette they lie to one side, and centre beyond 0.42.
constexpr double kCentred = 0.3;
/// The cosine between a wall's normal and the line of sight.
constexpr double kEdgeOn = 0.15;
constexpr double kFlatWall = 0.15;  // Its thickness, in radii.
constexpr double kOcclusion = 0.2;  // The step in depth, as a share of the range.

/// Shares of the probes that may show a second layer, for each kind of viewpoint.
constexpr double kLayeredIfStated = 0.25, kLayeredAtOrigin = 0.2, kLayeredFromAbove = 0.02;
constexpr double kMostWalls = 0.008;
/// Seen from its sensor, a scan is at least this much more even than it is in space.
constexpr double kEvener = 0.7;
/// In radii. A thicker height map may be the two sides of a thin plate.
constexpr double kThickestSheet = 0.06;
/// Rays whose mean direction is shorter than this go all round the sensor.
constexpr double kNarrowView = 0.7;
constexpr double kFewestOcclusions = 0.01;

/// What the scan looks like from a viewpoint. The first three are shares of the probes.
struct Sight {
  double layered = 0;
  double walls = 0;  // Sampled surface that is seen edge on.
  double occlusions = 0;
  double thickness = 0;  // In radii.
  double unevenness = 0;
};

double log_deviation(std::vector<double> values) {
  const double middle = median(values);
  for (double& value : values) value = std::abs(std::log((value + 1e-100) / (middle + 1e-100)));
  return median(values);
}

int probe_stride(std::span<const Vec3> points) { return 1 + count(points) / kSightProbes; }

/// How much the distance to the nearest point varies. A sensor casts its rays evenly.
double unevenness(std::span<const Vec3> points, const PointTree& tree) {
  std::vector<double> nearest;
  std::vector<Neighbour> found;
  for (int i = 0; i < count(points); i += probe_stride(points)) {
    tree.nearest(points[i], 2, found);
    nearest.push_back(std::sqrt(found.back().squared_distance));
  }
  return log_deviation(std::move(nearest));
}

Sight look(std::span<const Vec3> points, const PointTree& tree, const Viewpoint& viewpoint) {
  const std::vector<Vec3> chart = viewpoint.chart(points);
  const PointTree chart_tree(chart);
  Neighbourhood rays(chart, chart_tree), around(points, tree);
  Sight sight{.unevenness = unevenness(chart, chart_tree)};
  std::vector<double> thickness;
  for (int i = 0; i < count(points); i += probe_stride(points)) {
    const Vec3& point = points[i];
    const double radius = around.gather_patch(point, 2 * kNeighbourRays);
    const LocalFit fit(around.points());
    thickness.push_back(fit.residual() / radius);
    sight.walls += fit.residual() < kFlatWall * radius &&
                   std::abs(fit.normal_at(point).dot(viewpoint.ray(point))) < kEdgeOn;

    const double aperture = rays.gather_nearest(chart[i], kNeighbourRays);
    const double width = aperture * viewpoint.magnification(point);
    Vec3 offsets = Vec3::Zero();
    int apart = 0;
    bool occluded = false;
    for (const auto& [squared, j] : rays.found()) {
      const double step = std::abs(viewpoint.depth(points[j]) - viewpoint.depth(point));
      occluded = occluded || step > kOcclusion * viewpoint.magnification(point);
      if (step < width || std::abs(fit.height_over(points[j])) < std::max(width, radius / 3))
        continue;
      offsets += chart[j] - chart[i];
      ++apart;
    }
    sight.layered += apart >= kNeighbourRays / 4 && offsets.norm() < kCentred * aperture * apart;
    sight.occlusions += occluded;
  }
  for (double* share : {&sight.layered, &sight.walls, &sight.occlusions})
    *share /= count(thickness);
  sight.thickness = median(thickness);
  return sight;
}

bool is_narrow(std::span<const Vec3> points, const Viewpoint& viewpoint) {
  Vec3 sum = Vec3::Zero();
  for (const Vec3& point : points) sum += viewpoint.ray(point);
  return sum.norm() > kNarrowView * count(points);
}

}  // namespace

std::vector<Vec3> Viewpoint::chart(std::span<const Vec3> points) const {
  std::vector<Vec3> places(points.size());
  parallel_for(
      count(points), [&](int i) { places[i] = chart(points[i]); }, 16384);
  return places;
}

std::optional<Viewpoint> find_viewpoint(std::span<const Vec3> points, const PointTree& tree,
                                        const std::optional<Vec3>& stated, const Vec3& origin) {
  if (count(points) < kFewestRays) return std::nullopt;
  if (stated && look(points, tree, {stated}).layered < kLayeredIfStated) return Viewpoint{stated};

  const std::vector<Vec3> few = at_most(points, kGlancePoints);
  const PointTree few_tree(few);
  const Viewpoint centre{origin}, above;

  // A closed shape round the origin is one layer too, but only in a room do things hide others.
  const Sight glance = look(few, few_tree, centre);
  if (glance.layered < kLayeredAtAGlance && glance.unevenness < kUnevenAtAGlance &&
      (is_narrow(few, centre) || glance.occlusions > kFewestOcclusions)) {
    const Sight sight = look(points, tree, centre);
    if (sight.layered < kLayeredAtOrigin && sight.unevenness < kEvener * unevenness(points, tree) &&
        (is_narrow(few, centre) || sight.occlusions > kFewestOcclusions))
      return centre;
  }
  const Sight from_above = look(few, few_tree, above);
  if (from_above.layered > kLayeredAtAGlance || from_above.walls > kWallsAtAGlance)
    return std::nullopt;
  const Sight sight = look(points, tree, above);
  if (sight.layered < kLayeredFromAbove && sight.walls < kMostWalls &&
      sight.thickness < kThickestSheet)
    return above;
  return std::nullopt;
}

Flags flying_points(std::span<const Vec3> points, const Viewpoint& viewpoint) {
  constexpr int kBeside = 8, kFewestNear = 2;
  const std::vector<Vec3> chart = viewpoint.chart(points);
  const PointTree tree(chart);
  Flags flying(points.size());
  parallel_ranges(count(points), 1024, [&](int begin, int end) {
    std::vector<Neighbour> found;
    for (int i = begin; i < end; ++i) {
      tree.nearest(chart[i], kBeside + 1, found);
      const double reach = kSteepestSlope * std::sqrt(found.back().squared_distance) *
                           viewpoint.magnification(points[i]);
      flying[i] = std::count_if(found.begin(), found.end(), [&](const Neighbour& other) {
                    return (points[other.index] - points[i]).norm() < reach;
                  }) <= kFewestNear;
    }
  });
  return flying;
}

}  // namespace alphasolid
