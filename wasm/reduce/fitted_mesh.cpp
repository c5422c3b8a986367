#include "reduce/fitted_mesh.h"

#include <algorithm>

#include "geometry/numerics/quadric.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

/// The free vertex is fitted to about this many targets, and then judged by all of them.
constexpr int kFittedTargets = 64;
/// Shares of the targets' pull: of a spring to the middle of the neighbours, which shapes the
/// triangles wherever the points do not care, and of one that keeps each step short.
constexpr double kCentring = 6e-4;
constexpr double kDamping = 4e-3;
constexpr double kWorstPull = 100;
/// A target can sit with the wrong side of an edge, so its tilt counts for at most this,
constexpr double kLargestTilt = 0.2;
/// and a face's mean is taken as if it held this many more targets with none.
constexpr double kTiltPrior = 5;

double tilt_of(const Target& target, const Vec3& normal) {
  return std::min(target.axis.squaredNorm() - std::abs(target.axis.dot(normal)), kLargestTilt);
}

/// The tilt is left as a sum.
void add_target(Misfit& misfit, const Target& target, double squared, const Vec3& normal) {
  misfit.energy += squared;
  misfit.tilt += tilt_of(target, normal);
  if (squared <= square(std::min(misfit.worst, 1.0) * target.allowance)) return;
  const double relative = std::sqrt(squared) / target.allowance;
  misfit.worst = std::max(misfit.worst, relative);
  misfit.excess += square(std::max(relative - 1, 0.0));
}

void add_face(Misfit& all, const Misfit& face) {
  all.energy += face.energy;
  all.worst = std::max(all.worst, face.worst);
  all.excess += face.excess;
  all.tilt = std::max(all.tilt, face.tilt);
}

/// The faces that an edit would add, for finding the nearest one.
class Facets {
 public:
  Facets(const HalfEdgeMesh& mesh, const MeshEdit& edit) {
    for (int i = 0; i < count(edit.added); ++i) {
      const Corners corners = mesh.corners(edit, i);
      faces_.emplace_back(corners);
      const Vec3 normal = area_normal(corners);
      normals_.push_back(normal.normalized());
      const auto& [a, b, c] = corners;
      squared_heights_.emplace_back(normal.squaredNorm() / Eigen::Array3d((c - b).squaredNorm(),
                                                                          (a - c).squaredNorm(),
                                                                          (b - a).squaredNorm()));
    }
  }

  const Vec3& normal(int face) const { return normals_[face]; }

  Foot nearest(const Vec3& point, int guess) const {
    // A face's plane is never farther than the face. Planes that are barely nearer are skipped too.
    constexpr double kWorthTrying = 0.85;
    Foot best = foot_on(guess, point);
    if (is_well_inside(best)) return best;
    for (int i = 0; i < count(faces_); ++i) {
      if (i == guess || square(normals_[i].dot(point - faces_[i].origin())) >=
                            kWorthTrying * best.squared_distance)
        continue;
      const Foot foot = foot_on(i, point);
      if (foot.squared_distance >= best.squared_distance) continue;
      best = foot;
      if (is_well_inside(best)) break;
    }
    return best;
  }

 private:
  /// Nearer to its point than to any side, so that only a face beyond a knife edge could be nearer.
  [[gnu::always_inline]] bool is_well_inside(const Foot& foot) const {
    return (foot.weights.array().square() * squared_heights_[foot.triangle]).minCoeff() >
           foot.squared_distance;
  }

  [[gnu::always_inline]] Foot foot_on(int face, const Vec3& point) const {
    const Vec3 weights = faces_[face].nearest_weights(point);
    const Vec3 foot = faces_[face].point_at(weights);
    return {face, weights, foot, (point - foot).squaredNorm()};
  }

  SmallVector<PreparedTriangle> faces_;
  SmallVector<Vec3> normals_;
  SmallVector<Eigen::Array3d> squared_heights_;  // Of each corner over its far side.
};

/// The face that the edit adds in place of `old`: the one that shares the most vertices with it.
int successor(const MeshEdit& edit, const Triangle& old) {
  int best = 0, most = 0;
  for (int i = 0; i < count(edit.added) && most < 2; ++i) {
    int shared = 0;
    for (const int v : edit.added[i].vertices) shared += v == old[0] || v == old[1] || v == old[2];
    if (shared > most) std::tie(best, most) = std::tie(i, shared);
  }
  return best;
}

/// The mean of the free vertex's neighbours; on a boundary, of the two that are on it too.
Vec3 middle_of_neighbours(const HalfEdgeMesh& mesh, const MeshEdit& edit) {
  Vec3 all = Vec3::Zero(), rim = Vec3::Zero();
  int on_rim = 0;
  for (const auto& [vertices, sharp] : edit.added) {
    all += mesh.point(VertexId(vertices[1])) + mesh.point(VertexId(vertices[2]));
    if (sharp[0]) rim += mesh.point(VertexId(vertices[1])), ++on_rim;
    if (sharp[2]) rim += mesh.point(VertexId(vertices[2])), ++on_rim;
  }
  return on_rim > 0 ? Vec3(rim / on_rim) : Vec3(all / (2 * count(edit.added)));
}

}  // namespace

FittedMesh::FittedMesh(const Mesh& mesh, const std::vector<Target>& targets)
    : mesh_(mesh), guard_(mesh_) {
  add_targets(targets);
}

void FittedMesh::add_targets(const std::vector<Target>& targets) {
  targets_.insert(targets_.end(), targets.begin(), targets.end());
  assign_from(count(targets_) - count(targets));
}

void FittedMesh::reassign() {
  held_.clear();
  assign_from(0);
}

void FittedMesh::assign_from(int first) {
  const std::vector<FaceId> faces = mesh_.faces();
  const TriangleTree tree(mesh_.compact());
  std::vector<std::pair<FaceId, Held>> nearest(count(targets_) - first);
  parallel_ranges(count(nearest), 1024, [&](int begin, int end) {
    Foot foot;
    for (int i = begin; i < end; ++i) {
      foot = tree.nearest(targets_[first + i].point, foot.triangle);
      nearest[i] = {faces[foot.triangle], {first + i, static_cast<float>(foot.squared_distance)}};
    }
  });
  held_.resize(mesh_.face_slots());
  for (const auto& [face, held] : nearest) held_[face].push_back(held);

  misfits_.assign(held_.size(), {});
  parallel_for(count(faces), [&](int i) {
    const FaceId f = faces[i];
    const Vec3 normal = mesh_.normal(f);
    for (const auto& [target, squared] : held_[f])
      add_target(misfits_[f], targets_[target], squared, normal);
    misfits_[f].tilt /= count(held_[f]) + kTiltPrior;
  });
}

Misfit FittedMesh::misfit(const SmallVector<FaceId>& faces) const {
  Misfit all;
  for (const FaceId f : faces) add_face(all, misfits_[f]);
  return all;
}

Trial FittedMesh::fit(MeshEdit planned, int steps, bool to_worst) const {
  Trial trial{.edit = std::move(planned)};
  MeshEdit& edit = trial.edit;
  int total = 0;
  for (const FaceId f : edit.removed) total += count(held_[f]);
  trial.holders.reserve(total);
  for (const FaceId f : edit.removed) {
    const int guess = successor(edit, mesh_.triangle(f));
    for (const Held& held : held_[f]) trial.holders.emplace_back(guess, held);
  }

  const int stride = to_worst ? 1 : 1 + total / (kFittedTargets + 1);
  for (int step = 0; step < steps; ++step) {
    const Facets facets(mesh_, edit);
    Quadric pull;
    for (int i = 0; i < total; i += stride) {
      auto& [face, held] = trial.holders[i];
      const Target& target = targets_[held.target];
      const Foot foot = facets.nearest(target.point, face);
      face = foot.triangle;
      const double lever = foot.weights[0];
      if (lever <= 0) continue;
      // Only the distance counts, so the surface is free to slide past the target.
      const Vec3 offset = target.point - foot.point;
      const Vec3 direction = foot.weights.minCoeff() > 0 || foot.squared_distance == 0
                                 ? facets.normal(face)
                                 : offset.normalized();
      const double urgency =
          to_worst
              ? 1 + kWorstPull * square(square(foot.squared_distance / square(target.allowance)))
              : 1;
      pull.add_plane(edit.position + offset / lever, direction, square(lever) * urgency);
    }
    const Vec3 anchor = (kDamping * edit.position + kCentring * middle_of_neighbours(mesh_, edit)) /
                        (kDamping + kCentring);
    edit.position = pull.minimum_near(anchor, kDamping + kCentring);
  }
  return trial;
}

bool FittedMesh::measure(Trial& trial, const Misfit& ceiling) const {
  const Facets facets(mesh_, trial.edit);
  trial.faces.resize(trial.edit.added.size());
  SmallVector<int> held_counts(trial.faces.size());
  double energy = 0;
  for (auto& [face, held] : trial.holders) {
    const Target& target = targets_[held.target];
    const Foot foot = facets.nearest(target.point, face);
    face = foot.triangle;
    held.squared_distance = static_cast<float>(foot.squared_distance);
    add_target(trial.faces[face], target, held.squared_distance, facets.normal(face));
    ++held_counts[face];
    energy += held.squared_distance;
    if (energy > ceiling.energy || trial.faces[face].worst > ceiling.worst) return false;
  }
  for (int face = 0; face < count(held_counts); ++face) {
    trial.faces[face].tilt /= held_counts[face] + kTiltPrior;
    add_face(trial.misfit, trial.faces[face]);
  }
  return energy <= ceiling.energy && trial.misfit.excess <= ceiling.excess &&
         trial.misfit.tilt <= ceiling.tilt;
}

Trial FittedMesh::trial(MeshEdit planned, int steps, bool to_worst) const {
  Trial trial = fit(std::move(planned), steps, to_worst);
  measure(trial, {kInfinity, kInfinity, kInfinity, kInfinity});
  return trial;
}

bool FittedMesh::try_apply(const Trial& trial) {
  const auto applied = guard_.try_apply(trial.edit);
  if (!applied) return false;
  held_.resize(mesh_.face_slots());
  for (const FaceId f : trial.edit.removed) held_[f].clear();
  for (const auto& [face, held] : trial.holders) held_[applied->faces[face]].push_back(held);
  misfits_.resize(held_.size());
  for (int i = 0; i < count(trial.faces); ++i) misfits_[applied->faces[i]] = trial.faces[i];
  return true;
}

}  // namespace alphasolid
