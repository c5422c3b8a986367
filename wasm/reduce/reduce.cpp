#include "reduce/reduce.h"

#include "reduce/cone_tips.h"
#include "reduce/decimate.h"
#include "reduce/enforce.h"
#include "reduce/optimise.h"
#include "reduce/tag.h"

namespace alphasolid {
namespace {

constexpr int kMostChecks = 6;

/// A filled region has no samples, so its own faces hold it in shape.
std::vector<Target> targets_of(const Solid& solid, const CleanScan& scan, double tolerance) {
  std::vector<Target> targets = sample_targets(scan, tolerance);
  for (int t = 0; t < count(solid.filled); ++t)
    if (solid.filled[t])
      targets.push_back({point_at(solid.mesh.corners(t), Vec3::Ones() / 3),
                         solid.mesh.area_normal(t).normalized(), tolerance});
  return targets;
}

}  // namespace

TaggedMesh reduce(const Solid& solid, const CleanScan& scan, const ReduceOptions& options,
                  Progress& progress) {
  progress.report("Thinning the mesh", 0);
  FittedMesh fitted(decimate(solid.mesh, options.tolerance, progress),
                    targets_of(solid, scan, options.tolerance));
  enforce_allowances(fitted, progress);
  optimise(fitted, solid.mesh, options.tolerance, scan.noise, progress);
  const std::vector<VertexId> tips = sharpen_cone_tips(fitted);

  progress.report("Checking every point", 0.85);
  for (int check = 0; check < kMostChecks; ++check) {
    const std::vector<Target> missed =
        missed_points(scan, options.tolerance, TriangleTree(fitted.mesh().compact()));
    if (missed.empty()) break;
    fitted.add_targets(missed);
    enforce_allowances(fitted, progress);
  }
  progress.report("Finding sharp edges", 0.95);
  return tag_features(fitted, tips);
}

}  // namespace alphasolid
