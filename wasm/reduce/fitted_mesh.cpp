#include "reduce/fitted_mesh.h"

#include <algorithm>

#include "geometry/parallel.h"
#include "reduce/quadric.h"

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

void add_distance(Misfit& misfit, const Target& target, double squared) {
  misfit.energy += squared;
  if (squared <= square(std::min(misfit.worst, 1.0) * target.allowance)) return;
  const double relative = std::sqrt(squared) / target.allowance;
  misfit.worst = std::max(misfit.worst, relative);
  misfit.excess += square(std::max(relative - 1, 0.0));
}

/// The faces that an edit would add, for finding the nearest one.
class Facets {
 public:
  Facets(const HalfEdgeMesh& mesh, const MeshEdit& edit) {
    for (int i = 0; i < count(edit.added); ++i) {
      corners_.push_back(mesh.corners(edit, i));
      normals_.push_back(area_normal(corners_[i]).normalized());
    }
  }

  const Vec3& normal(int face) const { return normals_[face]; }

  Foot nearest(const Vec3& point, int guess) const {
    // A face's plane is never farther than the face. Planes that are barely nearer are skipped too.
    constexpr double kWorthTrying = 0.85;
    Foot best = foot_on(guess, point);
    for (int i = 0; i < count(corners_); ++i) {
      if (i == guess ||
          square(normals_[i].dot(point - corners_[i][0])) >= kWorthTrying * best.squared_distance)
        continue;
      const Foot foot = foot_on(i, point);
      if (foot.squared_distance < best.squared_distance) best = foot;
    }
    return best;
  }

 private:
  Foot foot_on(int face, const Vec3& point) const {
    const Vec3 weights = nearest_weights(corners_[face], point);
    const Vec3 foot = point_at(corners_[face], weights);
    return {face, weights, foot, (point - foot).squaredNorm()};
  }

  Few<Corners> corners_;
  Few<Vec3> normals_;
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
  reassign();
}

void FittedMesh::reassign() {
  const std::vector<FaceId> faces = mesh_.faces();
  const TriangleTree tree(mesh_.compact());
  std::vector<std::pair<FaceId, float>> nearest(targets_.size());
  parallel_ranges(count(targets_), 1024, [&](int begin, int end) {
    Foot foot;
    for (int i = begin; i < end; ++i) {
      foot = tree.nearest(targets_[i].point, foot.triangle);
      nearest[i] = {faces[foot.triangle], static_cast<float>(foot.squared_distance)};
    }
  });
  held_.assign(mesh_.face_slots(), {});
  for (int i = 0; i < count(targets_); ++i)
    held_[nearest[i].first].push_back({i, nearest[i].second});
}

Misfit FittedMesh::misfit(const Few<FaceId>& faces) const {
  Misfit misfit;
  for (const FaceId f : faces) {
    const Vec3 normal = mesh_.normal(f);
    double tilt = 0;
    for (const auto& [target, squared] : held_[f]) {
      add_distance(misfit, targets_[target], squared);
      tilt += tilt_of(targets_[target], normal);
    }
    misfit.tilt = std::max(misfit.tilt, tilt / (count(held_[f]) + kTiltPrior));
  }
  return misfit;
}

Trial FittedMesh::trial(MeshEdit planned, int steps, bool to_worst) const {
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

  const Facets facets(mesh_, edit);
  Few<std::pair<double, int>> tilts(edit.added.size());
  for (auto& [face, held] : trial.holders) {
    const Target& target = targets_[held.target];
    const Foot foot = facets.nearest(target.point, face);
    face = foot.triangle;
    held.squared_distance = static_cast<float>(foot.squared_distance);
    add_distance(trial.misfit, target, held.squared_distance);
    tilts[face].first += tilt_of(target, facets.normal(face));
    ++tilts[face].second;
  }
  for (const auto& [sum, held] : tilts)
    trial.misfit.tilt = std::max(trial.misfit.tilt, sum / (held + kTiltPrior));
  return trial;
}

bool FittedMesh::try_apply(const Trial& trial) {
  const auto applied = guard_.try_apply(trial.edit);
  if (!applied) return false;
  held_.resize(mesh_.face_slots());
  for (const FaceId f : trial.edit.removed) held_[f].clear();
  for (const auto& [face, held] : trial.holders) held_[applied->faces[face]].push_back(held);
  return true;
}

}  // namespace alphasolid
