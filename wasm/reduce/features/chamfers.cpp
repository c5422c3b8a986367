#include "reduce/features/chamfers.h"

#include <algorithm>

#include "geometry/half_edge/edit_rounds.h"
#include "geometry/half_edge/edit_shape.h"
#include "geometry/half_edge/mesh_edits.h"
#include "geometry/numerics/quadric.h"

namespace alphasolid {
namespace {

constexpr double kLeastBend = radians(8);
constexpr double kLeastTurn = radians(45);  // Across the whole chamfer.
/// A narrow face that turns further has its neighbours back to back: it is the rim of a cap.
constexpr double kCapTurn = radians(140);
/// A move that tilts a chamfer less has left it there, and must not win over one that removes it.
constexpr double kLeastTilt = radians(2);
/// A chamfer holds under this share of the targets of the fullest face beside it.
constexpr double kFewTargets = 0.4;
/// Of the squared distances round it: what removing one may add. A real fillet adds more.
constexpr double kSpareEnergy = 0.5;

class ChamferRemover {
 public:
  ChamferRemover(FittedMesh& fitted, const DistanceBound& bound)
      : fitted_(fitted), mesh_(fitted.mesh()), bound_(bound) {}

  void run() {
    std::vector<FaceId> chamfers = mesh_.faces();
    std::erase_if(chamfers, [&](FaceId face) { return !is_chamfer(face); });
    Flags claimed;
    const auto claim = [&](FaceId face) {
      if (!mesh_.alive(face)) return Claim::kNever;
      const Triangle corners = mesh_.triangle(face);
      if (claimed[corners[0]] || claimed[corners[1]] || claimed[corners[2]]) return Claim::kLater;
      if (!is_chamfer(face)) return Claim::kNever;
      for (const int corner : corners)
        for (const VertexId v : mesh_.neighbours(VertexId(corner))) claimed[v] = true;
      return Claim::kGranted;
    };
    in_independent_rounds(
        chamfers, [&] { claimed.assign(mesh_.vertex_slots(), false); }, claim,
        [&](FaceId face) { return best_removal(face); },
        [&](const std::optional<Trial>& trial) {
          if (trial && is_still_legal(mesh_, trial->edit)) fitted_.try_apply(*trial);
        });
  }

 private:
  int held(FaceId face) const { return count(fitted_.held_by(face)); }

  /// Across a face that holds few targets, and two of whose sides bend the same way. Otherwise
  /// zero.
  double turn_across(FaceId face) const {
    int fullest = 0;
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId h = side_of(face, k);
      if (mesh_.on_boundary(h)) return 0;
      fullest = std::max(fullest, held(face_of(mesh_.twin(h))));
    }
    if (held(face) >= kFewTargets * fullest) return 0;
    std::array<double, 3> bends{};
    for (int k = 0; k < 3; ++k) bends[k] = mesh_.bend(side_of(face, k));
    std::sort(bends.begin(), bends.end());
    if (std::abs(bends[1]) <= kLeastBend) return 0;
    return std::abs(bends[1] + (bends[1] > 0 ? bends[2] : bends[0]));
  }

  bool is_chamfer(FaceId face) const { return turn_across(face) > kLeastTurn; }

  bool leaves_as_it_is(const MeshEdit& edit, FaceId chamfer) const {
    if (edit.added.size() != edit.removed.size()) return false;
    const auto at = std::find(edit.removed.begin(), edit.removed.end(), chamfer);
    const Corners moved = mesh_.corners(edit, static_cast<int>(at - edit.removed.begin()));
    return angle_between(area_normal(moved), mesh_.normal(chamfer)) < kLeastTilt;
  }

  /// Among the moves of its corners and the collapses of its sides.
  std::optional<Trial> best_removal(FaceId chamfer) const {
    std::optional<Trial> best;
    double least_ratio = 1 + kSpareEnergy;
    const auto weigh = [&](MeshEdit edit) {
      edit.position = where_planes_meet(edit, chamfer);
      if (leaves_as_it_is(edit, chamfer) || !is_sound(edit)) return;
      const Misfit before = fitted_.misfit(edit.removed);
      Trial trial = fitted_.fit(std::move(edit), 0);
      const Misfit ceiling{.energy = least_ratio * before.energy,
                           .worst = std::max(before.worst, 1.0),
                           .excess = kInfinity,
                           .tilt = std::max(before.tilt, kLargestMeanTilt)};
      if (before.energy == 0 || !fitted_.measure(trial, ceiling)) return;
      least_ratio = trial.misfit.energy / before.energy;
      best = std::move(trial);
    };
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId h = side_of(chamfer, k);
      if (mesh_.on_boundary(mesh_.from(h))) continue;
      weigh(plan_move(mesh_, mesh_.from(h)));
      if (auto collapse = plan_collapse(mesh_, h); collapse && !mesh_.on_boundary(mesh_.to(h)))
        weigh(std::move(*collapse));
    }
    return best;
  }

  /// Those round the edit and round the chamfer.
  Vec3 where_planes_meet(const MeshEdit& edit, FaceId chamfer) const {
    SmallVector<FaceId> faces = edit.removed;
    for (int k = 0; k < 3; ++k) faces.push_back(face_of(mesh_.twin(side_of(chamfer, k))));
    Quadric planes;
    for (const FaceId f : faces)
      if (f != chamfer && (!is_chamfer(f) || turn_across(f) > kCapTurn))
        planes.add_plane(mesh_.corners(f)[0], mesh_.normal(f), held(f));
    return planes.minimum_near(edit.position, kAnchorStiffness);
  }

  bool is_sound(const MeshEdit& edit) const {
    const PatchShape before = shape_before(mesh_, edit), after = shape_after(mesh_, edit);
    return after.least_quality >= std::min(kLeastForcedQuality, before.least_quality) &&
           after.largest_bend <= std::max(kLargestBend, before.largest_bend) &&
           bound_.holds(mesh_, edit);
  }

  FittedMesh& fitted_;
  const HalfEdgeMesh& mesh_;
  const DistanceBound& bound_;
};

}  // namespace

void remove_chamfers(FittedMesh& fitted, const DistanceBound& bound) {
  ChamferRemover(fitted, bound).run();
}

}  // namespace alphasolid
