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

PointCheck::PointCheck(const CleanScan& scan, double tolerance)
    : scan_(scan),
      tolerance_(tolerance),
      allowance_(promised_tolerance(scan, tolerance) - (1 - kUsableShare) * tolerance),
      witnesses_(scan.points.size()) {}

std::vector<Target> PointCheck::missed(const TriangleTree& mesh, std::span<const FaceId> faces,
                                       Flags& stale) {
  std::vector<std::vector<Neighbour>> blocks(count(scan_.points) / kBlock + 1);
  parallel_ranges(count(scan_.points), kBlock, [&](int begin, int end) {
    Foot foot;
    for (int i = begin; i < end; ++i) {
      if (witnesses_[i].valid() && !stale[witnesses_[i]]) continue;
      foot = mesh.nearest(scan_.points[i], foot.triangle, allowance_);
      if (!faces.empty()) witnesses_[i] = faces[foot.triangle];
      if (foot.squared_distance > square(allowance_))
        blocks[begin / kBlock].push_back({foot.squared_distance, i});
    }
  });
  std::vector<Neighbour> missed;
  for (const auto& block : blocks) missed.insert(missed.end(), block.begin(), block.end());
  stale.assign(stale.size(), false);
  for (const Neighbour& miss : missed)
    if (witnesses_[miss.index].valid()) stale[witnesses_[miss.index]] = true;
  return spaced_out(std::move(missed));
}

std::vector<Target> PointCheck::spaced_out(std::vector<Neighbour> missed) const {
  std::stable_sort(missed.begin(), missed.end(), [](const Neighbour& a, const Neighbour& b) {
    return a.squared_distance > b.squared_distance;
  });

  std::vector<Vec3> points;
  points.reserve(missed.size());
  for (const Neighbour& miss : missed) points.push_back(scan_.points[miss.index]);
  const PointTree nearby(points);
  Flags covered(points.size());
  std::vector<Target> targets;
  for (int i = 0; i < count(points); ++i) {
    if (covered[i]) continue;
    targets.push_back({points[i], Vec3::Zero(), allowance_ - (1 - kMissedShare) * tolerance_});
    nearby.within(points[i], kNeighbourhood * tolerance_, missed);
    for (const Neighbour& other : missed) covered[other.index] = true;
  }
  return targets;
}

std::vector<Target> missed_points(const CleanScan& scan, double tolerance,
                                  const TriangleTree& mesh) {
  Flags stale;
  return PointCheck(scan, tolerance).missed(mesh, {}, stale);
}

}  // namespace alphasolid
