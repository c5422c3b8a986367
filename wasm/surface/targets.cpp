#include "surface/targets.h"

#include <algorithm>

#include "geometry/parallel.h"
#include "geometry/point_tree.h"

namespace alphasolid {
namespace {

/// Of the tolerance: room for a float format, for a quantised link, and for another program's
/// slightly different idea of the diameter.
constexpr double kUsableShare = 0.96;
/// A missed point is fitted to this share of its allowance, which brings in the ones around it.
constexpr double kMissedShare = 0.9;
constexpr double kDoubtShare = 0.7;     // Of the widening for noise.
constexpr double kNeighbourhood = 0.5;  // In allowances.
/// Points of the reduced mesh stand in where the nearest sample is this many spacings away.
constexpr double kGapSpacings = 2;
constexpr int kBlock = 4096;

}  // namespace

std::vector<Target> sample_targets(const CleanScan& scan, double tolerance) {
  std::vector<Target> targets;
  const Samples& samples = scan.samples;
  targets.reserve(samples.points.size());
  // Beside an edge, denoising leaves much of the noise.
  const double doubt = (promised_tolerance(scan, tolerance) - tolerance) * kDoubtShare;
  for (int i = 0; i < count(samples.points); ++i)
    targets.push_back(
        samples.smooth[i]
            ? Target{samples.points[i], samples.axes[i], kUsableShare * tolerance}
            : Target{samples.points[i], Vec3::Zero(), kUsableShare * tolerance + doubt});
  return targets;
}

std::vector<Target> gap_targets(const Mesh& reduced, const CleanScan& scan) {
  const PointTree samples(scan.samples.points);
  std::vector<Target> targets;
  for (int t = 0; t < count(reduced.triangles); ++t) {
    for (const Vec3& weights : {Vec3(4, 1, 1), Vec3(1, 4, 1), Vec3(1, 1, 4), Vec3(2, 2, 2)}) {
      const Vec3 point = point_at(reduced.corners(t), weights / 6);
      const auto [squared, nearest] = samples.nearest(point);
      if (squared > square(kGapSpacings * scan.samples.spacing[nearest]))
        targets.push_back({point, Vec3::Zero(), std::numeric_limits<double>::infinity()});
    }
  }
  return targets;
}

std::vector<Target> missed_points(const CleanScan& scan, double tolerance,
                                  const TriangleTree& mesh) {
  const double allowance = promised_tolerance(scan, tolerance) - (1 - kUsableShare) * tolerance;
  std::vector<std::vector<Neighbour>> blocks(count(scan.points) / kBlock + 1);
  parallel_ranges(count(scan.points), kBlock, [&](int begin, int end) {
    Foot foot;
    for (int i = begin; i < end; ++i) {
      foot = mesh.nearest(scan.points[i], foot.triangle, allowance);
      if (foot.squared_distance > square(allowance))
        blocks[begin / kBlock].push_back({foot.squared_distance, i});
    }
  });
  std::vector<Neighbour> missed;
  for (const auto& block : blocks) missed.insert(missed.end(), block.begin(), block.end());
  std::stable_sort(missed.begin(), missed.end(), [](const Neighbour& a, const Neighbour& b) {
    return a.squared_distance > b.squared_distance;
  });

  std::vector<Vec3> points;
  points.reserve(missed.size());
  for (const Neighbour& miss : missed) points.push_back(scan.points[miss.index]);
  const PointTree nearby(points);
  Flags covered(points.size());
  std::vector<Target> targets;
  for (int i = 0; i < count(points); ++i) {
    if (covered[i]) continue;
    targets.push_back({points[i], Vec3::Zero(), allowance - (1 - kMissedShare) * tolerance});
    nearby.within(points[i], kNeighbourhood * tolerance, missed);
    for (const Neighbour& other : missed) covered[other.index] = true;
  }
  return targets;
}

}  // namespace alphasolid
