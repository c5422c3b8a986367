#include "reduce/enforce.h"

#include <algorithm>

#include "geometry/half_edge/edit_shape.h"
#include "geometry/half_edge/mesh_edits.h"

namespace alphasolid {
namespace {

constexpr int kMostMendingRounds = 24;
constexpr int kMendingSteps = 4;
constexpr double kLargestMendedBend = radians(140);
/// An edit has to remove this share of the excess around it, and one that adds no vertex is taken
/// at once if it leaves none.
constexpr double kLeastProgress = 0.1;

std::vector<MeshEdit> remedies(const HalfEdgeMesh& mesh, FaceId f, const Vec3& missed) {
  std::vector<MeshEdit> edits;
  for (const int v : mesh.triangle(f)) edits.push_back(plan_move(mesh, VertexId(v)));
  for (int k = 0; k < 3; ++k) edits.push_back(plan_split(mesh, side_of(f, k)));
  edits.push_back(plan_poke(mesh, f));
  for (int i = 3; i < 7; ++i) edits.emplace_back(MeshEdit(edits[i])).position = missed;
  return edits;
}

bool mend(FittedMesh& fitted, const DistanceBound& bound, FaceId f) {
  const HalfEdgeMesh& mesh = fitted.mesh();
  const auto relative = [&](const Held& held) {
    return held.squared_distance / square(fitted.targets()[held.target].allowance);
  };
  const std::vector<Held>& held = fitted.held_by(f);
  const auto worst = std::max_element(held.begin(), held.end(), [&](const Held& a, const Held& b) {
    return relative(a) < relative(b);
  });
  if (worst == held.end() || relative(*worst) <= 1) return false;

  const double own_excess = fitted.misfit({f}).excess;
  std::vector<std::pair<double, Trial>> trials;
  for (MeshEdit& edit : remedies(mesh, f, fitted.targets()[worst->target].point)) {
    const PatchShape before = shape_before(mesh, edit);
    const double excess = fitted.misfit(edit.removed).excess;
    Trial trial = fitted.trial(std::move(edit), kMendingSteps, true);
    const PatchShape after = shape_after(mesh, trial.edit);
    const double progress = (excess - trial.misfit.excess) / own_excess;
    if (progress < kLeastProgress ||
        after.least_quality < std::min(kLeastForcedQuality, before.least_quality) ||
        after.largest_bend > std::max(kLargestMendedBend, before.largest_bend) ||
        !bound.holds(mesh, trial.edit))
      continue;
    if (trial.edit.reused.valid() && trial.misfit.excess == 0 && fitted.try_apply(trial))
      return true;
    trials.emplace_back(std::min(progress, 1.0) + after.least_quality, std::move(trial));
  }
  std::stable_sort(trials.begin(), trials.end(),
                   [](const auto& a, const auto& b) { return a.first > b.first; });
  return std::any_of(trials.begin(), trials.end(),
                     [&](const auto& trial) { return fitted.try_apply(trial.second); });
}

}  // namespace

void enforce_allowances(FittedMesh& fitted, const DistanceBound& bound, Progress& progress) {
  bool changed = true;
  for (int round = 0; changed && round < kMostMendingRounds; ++round) {
    changed = false;
    for (const FaceId f : fitted.mesh().faces()) {
      progress.check();
      changed = (fitted.mesh().alive(f) && mend(fitted, bound, f)) || changed;
    }
  }
}

}  // namespace alphasolid
