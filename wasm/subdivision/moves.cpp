#include "subdivision/moves.h"

#include <Eigen/Cholesky>
#include <algorithm>

namespace alphasolid {
namespace {

constexpr int kMoveSteps = 3;
/// What each further step might still gain beyond the linear model, as a share of the old energy.
constexpr double kOptimism = 0.03;
/// In targets: holds a vertex that none of them pulls at.
constexpr double kMoveDamping = 0.003;
constexpr int kMostValence = 14;

int added_sharp_edges(const HalfEdgeMesh& mesh, const MeshEdit& edit) {
  int halves = 0;
  for (const auto& face : edit.added)
    halves += static_cast<int>(std::count(face.sharp.begin(), face.sharp.end(), true));
  for (const FaceId f : edit.removed)
    for (int k = 0; k < 3; ++k) halves -= mesh.sharp(side_of(f, k)) ? 1 : 0;
  return halves / 2;
}

/// The region before and after an edit, and the steps that fit the second.
class Trial {
 public:
  Trial(const Cage& cage, MeshEdit edit, const MoveRules& rules)
      : cage_(cage),
        move_(planned(cage.mesh, std::move(edit))),
        old_faces_(old_faces()),
        before_(cage.mesh, {}, old_faces_, {}),
        after_(cage.mesh, move_.edit, move_.kept, move_.free) {
    std::vector<Anchor> old_anchors = anchors_in(cage, old_faces_, 0);
    old_error_ = project(before_, cage, old_anchors);
    offset_ = rules.sharp_price * added_sharp_edges(cage.mesh, move_.edit) - old_error_.energy;
    const int added = count(move_.edit.added);
    move_.anchors = anchors_in(cage, move_.kept, added);
    for (const FaceId f : move_.edit.removed)
      for (const Anchor& anchor : cage.anchors[f])
        move_.anchors.push_back(
            {anchor.target, after_.small_face_near(cage.targets[anchor.target].point, added)});
  }

  /// One Gauss-Newton step. Returns the cost that its linear model expects.
  double step() {
    NormalEquations equations(count(move_.free));
    const double energy = project(after_, cage_, move_.anchors, &equations).energy;
    equations.matrix.diagonal().array() += kMoveDamping;
    const Eigen::VectorXd change = equations.matrix.llt().solve(equations.right);
    after_.displace(change);
    move_.displacements += change;
    return energy - change.dot(equations.right) + offset_;
  }

  double old_energy() const { return old_error_.energy; }

  std::optional<Move> finish(double budget, const MoveRules& rules) {
    const RegionError error = project(after_, cage_, move_.anchors);
    move_.cost = error.energy + offset_;
    if (!(move_.cost < budget) ||
        (rules.keep_allowances && error.worst > std::max(1.0, old_error_.worst)))
      return std::nullopt;
    if (const double folding = after_.folding(); folding > 0 && folding > before_.folding())
      return std::nullopt;
    if (const double off = straying(after_, rules);
        off > rules.reach && off > straying(before_, rules))
      return std::nullopt;
    return std::move(move_);
  }

 private:
  static Move planned(const HalfEdgeMesh& mesh, MeshEdit edit) {
    Move move{.edit = std::move(edit)};
    move.free = vertices_of(mesh, move.edit, {});
    move.displacements.setZero(3 * count(move.free));
    move.kept = faces_around(mesh, move.free, move.edit);
    return move;
  }

  std::vector<FaceId> old_faces() const {
    std::vector<FaceId> faces = move_.kept;
    faces.insert(faces.end(), move_.edit.removed.begin(), move_.edit.removed.end());
    return faces;
  }

  /// How far the region gets from the outline, if that is more than the reach.
  static double straying(const Region& region, const MoveRules& rules) {
    double squared = 0;
    Foot foot;
    for (int face = 0; face < region.small_faces(); face += 2) {
      const Vec3& point = region.point(region.level().origins[3 * face]);
      foot = rules.outline->nearest(point, foot.triangle, rules.reach);
      squared = std::max(squared, foot.squared_distance);
    }
    return std::sqrt(squared);
  }

  const Cage& cage_;
  Move move_;
  std::vector<FaceId> old_faces_;
  Region before_, after_;
  RegionError old_error_;
  double offset_ = 0;
};

}  // namespace

std::optional<Move> try_move(const Cage& cage, MeshEdit edit, double budget,
                             const MoveRules& rules) {
  if (count(edit.added) > kMostValence) return std::nullopt;
  for (const FaceId face : edit.removed)
    for (const Vec3& corner : cage.mesh.corners(face))
      if (rules.pins.holds(corner)) return std::nullopt;
  Trial trial(cage, std::move(edit), rules);
  for (int steps_left = kMoveSteps - 1; steps_left >= 0; --steps_left) {
    const double hope = kOptimism * trial.old_energy() + std::max(budget, 0.0) / 2;
    if (trial.step() > budget + (steps_left > 0 ? steps_left * hope : 0)) return std::nullopt;
  }
  return trial.finish(budget, rules);
}

double estimate_cost(const Cage& cage, const MeshEdit& edit, const MoveRules& rules) {
  return Trial(cage, edit, rules).step();
}

void apply_move(Cage& cage, const Move& move) {
  const auto applied = cage.mesh.apply(move.edit);
  for (int k = 0; k < count(move.free); ++k) {
    const VertexId v =
        move.free[k] == MeshEdit::kFreeVertex ? applied.vertex : VertexId(move.free[k]);
    cage.mesh.move(v, cage.mesh.point(v) + move.displacements.segment<3>(3 * k));
  }
  std::vector<FaceId> faces(applied.faces.begin(), applied.faces.end());
  faces.insert(faces.end(), move.kept.begin(), move.kept.end());
  cage.anchors.resize(cage.mesh.face_slots());
  for (const FaceId f : move.edit.removed) cage.anchors[f].clear();
  for (const FaceId f : faces) cage.anchors[f].clear();
  for (const auto& [target, small_face] : move.anchors)
    cage.anchors[faces[small_face / kSmallFaces]].push_back({target, small_face % kSmallFaces});
}

}  // namespace alphasolid
