#include "reduce/reduce.h"

#include "measure/size.h"
#include "reduce/decimate.h"
#include "reduce/enforce.h"
#include "reduce/features/cone_tips.h"
#include "reduce/features/crease_evidence.h"
#include "reduce/features/tag.h"
#include "reduce/optimise.h"

namespace alphasolid {
namespace {

constexpr int kMostChecks = 6;
/// Of the tolerance. Noise past this makes ridges of its own, so that a crease needs more evidence.
constexpr double kRoughShare = 0.1;
/// Rough sections are outlines that were traced one by one, and ridge wherever two disagree.
constexpr double kKnifeEdge = radians(135);
/// Of `steep_edge_ratio`, once the mesh is coarse. A noisy part has up to 0.63 then.
constexpr double kPartRatio = 0.67;

/// A filled region has no samples, so its own faces hold it in shape. A large face needs more than
/// its middle, or its rim's samples would outweigh it and a flat base would not stay flat.
std::vector<Target> targets_of(const Solid& solid, const Consensus& consensus) {
  constexpr double kLargeFill = 3;  // In mean faces.
  const std::vector<Vec3> middle = {Vec3(2, 2, 2)};
  const std::vector<Vec3> spread = {Vec3(2, 2, 2), Vec3(4, 1, 1), Vec3(1, 4, 1), Vec3(1, 1, 4)};
  const double large = kLargeFill * area(solid.mesh) / count(solid.mesh.triangles);
  std::vector<Target> targets = consensus.sample_targets();
  for (int t = 0; t < count(solid.filled); ++t) {
    if (!solid.filled[t]) continue;
    const Vec3 normal = solid.mesh.area_normal(t);
    for (const Vec3& weights : solid.flat_bases > 0 && normal.norm() / 2 > large ? spread : middle)
      targets.push_back({point_at(solid.mesh.corners(t), weights / 6), normal.normalized(),
                         consensus.tolerance()});
  }
  return targets;
}

}  // namespace

TaggedMesh reduce(const Solid& solid, const CleanScan& scan, const ReduceOptions& given,
                  Progress& progress) {
  const bool rough = scan.denoised || scan.noise > kRoughShare * given.tolerance;
  ReduceOptions options = given;
  if (rough && scan.sampling == Sampling::kSections && !given.crease_angle)
    options.crease_angle = kKnifeEdge;
  progress.report("Thinning the mesh", 0);
  const Consensus consensus(scan, options.tolerance, solid.mesh);
  const DistanceBound bound(solid, scan, options.tolerance);
  FittedMesh fitted(decimate(solid.mesh, bound, options.tolerance, progress),
                    targets_of(solid, consensus));
  enforce_allowances(fitted, bound, progress);
  optimise(fitted, bound, options, rough, progress);
  const std::vector<VertexId> tips = sharpen_cone_tips(fitted, bound);

  progress.report("Checking every point", 0.85);
  for (int check = 0; check < kMostChecks; ++check) {
    const std::vector<Target> missed =
        missed_points(consensus, TriangleTree(fitted.mesh().compact()));
    if (missed.empty()) break;
    fitted.add_targets(missed);
    enforce_allowances(fitted, bound, progress);
  }
  progress.report("Finding sharp edges", 0.95);
  // A scene is parts and clutter at once, so its mean says nothing.
  const bool prove_each = rough && (scan.viewpoint || steep_edge_ratio(fitted) > kPartRatio);
  return tag_features(fitted, tips, prove_each, options.crease_angle);
}

}  // namespace alphasolid
