#include "scan/targets.h"

#include <algorithm>

#include "geometry/parallel.h"
#include "geometry/search/point_tree.h"

namespace alphasolid {
namespace {

/// Of the tolerance: room for a float format, for a quantised link, and for another program's
/// slightly different idea of the diameter.
constexpr double kUsableShare = 0.96;
/// A missed point is fitted to this share of its allowance, which brings in the ones around it.
constexpr double kMissedShare = 0.9;
/// Of the widening for noise: what a sample gets in the open, and beside an edge.
constexpr double kSmoothShare = 0.1, kEdgeShare = 0.7;
constexpr double kNeighbourhood = 0.5;  // In allowances.
/// Points of the reduced mesh stand in where the nearest sample is this many spacings away.
constexpr double kGapSpacings = 2;
constexpr int kPointBlock = 4096;

}  // namespace

Consensus::Consensus(const CleanScan& scan, double tolerance, const Mesh& guide)
    : scan_(scan), tolerance_(tolerance) {
  if (scan.denoised || scan.viewpoint) guide_.emplace(guide);
}

bool Consensus::bears_out(const Vec3& point, double allowance) const {
  return !guide_ || guide_->nearest(point, -1, allowance).squared_distance <= square(allowance);
}

std::vector<Target> Consensus::sample_targets() const {
  const Samples& samples = scan_.samples;
  std::vector<Target> targets(samples.points.size());
  parallel_for(count(targets), [&](int i) {
    // Beside an edge, denoising leaves much of the noise.
    const double widening = widened_tolerance(samples.noise[i], tolerance_) - tolerance_;
    const double allowance =
        kUsableShare * tolerance_ + (samples.smooth[i] ? kSmoothShare : kEdgeShare) * widening;
    targets[i] = {samples.points[i], samples.smooth[i] ? samples.axes[i] : Vec3::Zero(),
                  bears_out(samples.points[i], allowance) ? allowance : 0, samples.noise[i],
                  samples.pitch[i]};
  });
  std::erase_if(targets, [](const Target& target) { return target.allowance == 0; });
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
        targets.push_back({point, Vec3::Zero(), kInfinity});
    }
  }
  return targets;
}

PointCheck::PointCheck(const Consensus& consensus)
    : consensus_(consensus), scan_(consensus.scan()), witnesses_(scan_.points.size()) {}

double PointCheck::allowance(double noise) const {
  const double tolerance = consensus_.tolerance();
  return widened_tolerance(noise, tolerance) - (1 - kUsableShare) * tolerance;
}

std::vector<Target> PointCheck::missed(const TriangleTree& mesh, std::span<const FaceId> faces,
                                       Flags& stale) {
  std::vector<std::vector<Neighbour>> blocks(count(scan_.points) / kPointBlock + 1);
  const double least = allowance(scan_.local_noise.least());
  parallel_ranges(count(scan_.points), kPointBlock, [&](int begin, int end) {
    Foot foot;
    for (int i = begin; i < end; ++i) {
      if (witnesses_[i].valid() && !stale[witnesses_[i]]) continue;
      foot = mesh.nearest(scan_.points[i], foot.triangle, least);
      if (!faces.empty()) witnesses_[i] = faces[foot.triangle];
      if (foot.squared_distance <= square(least)) continue;
      const double own = allowance(scan_.local_noise.at(scan_.points[i]));
      if (foot.squared_distance > square(own) && consensus_.bears_out(scan_.points[i], own))
        blocks[begin / kPointBlock].push_back({foot.squared_distance, i});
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
    const double noise = scan_.local_noise.at(points[i]), tolerance = consensus_.tolerance();
    targets.push_back(
        {points[i], Vec3::Zero(), allowance(noise) - (1 - kMissedShare) * tolerance, noise});
    nearby.within(points[i], kNeighbourhood * tolerance, missed);
    for (const Neighbour& other : missed) covered[other.index] = true;
  }
  return targets;
}

std::vector<Target> missed_points(const Consensus& consensus, const TriangleTree& mesh) {
  Flags stale;
  return PointCheck(consensus).missed(mesh, {}, stale);
}

}  // namespace alphasolid
