#include "apatch/refine.h"

#include <algorithm>
#include <utility>

#include "geometry/edit_shape.h"
#include "geometry/mesh_edits.h"
#include "geometry/sectors.h"

namespace alphasolid {
namespace {

/// A missed target first gains weight, this many times, and only then gets a vertex.
constexpr double kWeightGain = 6;
constexpr double kHeaviestTarget = 200;
constexpr double kStiffening = 5;
/// After this many strikes a face is only stiffened, and after that many it is flattened.
constexpr int kStrikesToStiffen = 3;
constexpr int kStrikesToFlatten = 6;

constexpr double kLeastQuality = 0.1;
constexpr double kShortestEdge = 1;  // In tolerances: no split helps below this.
/// A flip may move the mesh by this share of the edge, and has to gain this share of the
/// difficulty.
constexpr double kDeepestFlip = 0.25;
constexpr double kLeastGain = 0.1;
constexpr double kSteepestSmoothBend = radians(85);

/// Thin faces and steep smooth edges leave a hull little room.
double difficulty(const PatchShape& shape) {
  return 1 / (shape.least_quality + 1e-3) + 4 * square(shape.largest_smooth_bend) +
         shape.awkwardness / 4;
}

/// The point of the Hermite curve between h's ends that is level with its middle.
Vec3 curved_midpoint(const ControlNet& net, HalfEdgeId h) {
  const HalfEdgeMesh& mesh = net.mesh;
  Mat3 planes = 0.02 * Mat3::Identity();
  Vec3 pull = Vec3::Zero();
  for (const HalfEdgeId half : {h, mesh.on_boundary(h) ? h : mesh.twin(h)}) {
    const Vec3 start = net.gradients[half].normalized(),
               end = net.gradients[next(half)].normalized();
    const Vec3 normal = (net.direction(half) + net.direction(next(half))).normalized();
    planes += normal * normal.transpose();
    pull += normal * (end - start).dot(mesh.along(half)) / 8;
  }
  return mesh.midpoint(h) + planes.inverse() * pull;
}

}  // namespace

Refiner::Refiner(ControlNet& net, FitData& data, std::vector<int>& strikes)
    : net_(net),
      mesh_(net.mesh),
      data_(data),
      strikes_(strikes),
      guard_(mesh_),
      held_(mesh_.face_slots()),
      touched_(mesh_.face_slots()) {
  for (int i = 0; i < count(data.faces); ++i) held_[data.faces[i]].push_back(i);
}

void Refiner::reach_for(int target, const Vec3& foot) {
  const FaceId face = data_.faces[target];
  const Vec3 point = data_.targets[target].point;
  double& weight = data_.weights[target];
  const bool first_miss = weight == 1;
  weight = std::min(weight * kWeightGain, kHeaviestTarget);
  if (std::exchange(touched_[face], 1) != 0) return;

  const Vec3 weights = nearest_weights(mesh_.corners(face), point);
  int far_corner = 0, near_corner = 0;
  weights.minCoeff(&far_corner);
  weights.maxCoeff(&near_corner);
  const HalfEdgeId nearest = side_of(face, (far_corner + 1) % 3);
  // No patch reaches past a rim or a singular vertex, whatever the weight.
  const VertexId v = mesh_.from(side_of(face, near_corner));
  if ((mesh_.on_boundary(v) || net_.singular[v]) && weights[near_corner] > 0.8) {
    MeshEdit move = plan_move(mesh_, v);
    move.position += 0.6 * (point - foot);
    if (apply(move)) return;
  }
  if (mesh_.on_boundary(nearest) && weights[far_corner] == 0 &&
      split(nearest, {(point + foot) / 2}))
    return;
  if (first_miss) return;

  Few<HalfEdgeId> sides = {side_of(face, 0), side_of(face, 1), side_of(face, 2)};
  const auto remoteness = [&](HalfEdgeId h) {
    return (mesh_.midpoint(h) - point).norm() / mesh_.along(h).squaredNorm();
  };
  std::sort(sides.begin(), sides.end(),
            [&](HalfEdgeId a, HalfEdgeId b) { return remoteness(a) < remoteness(b); });
  for (const HalfEdgeId h : sides)
    if (split(h, places_on(h))) return;
}

void Refiner::mend(FaceId face) {
  if (!mesh_.alive(face) || std::exchange(touched_[face], 1) != 0) return;
  const int strikes = ++strikes_[face];
  if (strikes >= kStrikesToFlatten) return flatten(face);
  if (improve(face)) return;

  Few<HalfEdgeId> sides = {side_of(face, 0), side_of(face, 1), side_of(face, 2)};
  for (const HalfEdgeId h : sides) {
    if (mesh_.sharp(h) ||
        std::abs(mesh_.bend(h)) < kSteepestSmoothBend / (strikes > kStrikesToStiffen ? 2 : 1) ||
        strikes == 1)
      continue;
    apply(plan_retag(mesh_, h));
    return;
  }
  data_.stiffness[face] *= strikes > 1 ? kStiffening : 1;
  if (strikes > kStrikesToStiffen) return;
  const auto urgency = [&](HalfEdgeId h) {
    return mesh_.along(h).norm() + 4 * (curved_midpoint(net_, h) - mesh_.midpoint(h)).norm();
  };
  const HalfEdgeId h =
      *std::max_element(sides.begin(), sides.end(),
                        [&](HalfEdgeId a, HalfEdgeId b) { return urgency(a) < urgency(b); });
  split(h, places_on(h));
}

bool Refiner::improve(FaceId face) {
  std::optional<MeshEdit> best;
  double most = kLeastGain;
  for (int k = 0; k < 3; ++k) {
    const HalfEdgeId h = side_of(face, k);
    const auto flip = mesh_.sharp(h) ? std::nullopt : plan_flip(mesh_, h);
    if (!flip) continue;
    const Vec3 diagonal =
        mesh_.point(mesh_.opposite(h)) - mesh_.point(mesh_.opposite(mesh_.twin(h)));
    const double depth =
        std::abs(diagonal.cross(mesh_.along(h)).normalized().dot(mesh_.along(next(h))));
    const PatchShape before = shape_before(mesh_, *flip), after = shape_after(mesh_, *flip);
    const double gain = 1 - difficulty(after) / difficulty(before);
    if (gain > most && depth < kDeepestFlip * mesh_.along(h).norm() &&
        after.largest_smooth_bend < std::max(before.largest_smooth_bend, kSteepestSmoothBend / 2))
      std::tie(most, best) = std::tie(gain, flip);
  }
  return best && apply(*best);
}

void Refiner::flatten(FaceId face) {
  for (int k = 0; k < 3; ++k) {
    mesh_.set_sharp(side_of(face, k), true);
    net_.singular[mesh_.from(side_of(face, k))] = true;
  }
  for (const int v : mesh_.triangle(face)) {
    for (const HalfEdgeId h : mesh_.fan(VertexId(v))) {
      touched_[face_of(h)] = true;
      net_.gradients[h].setZero();
      for (const HalfEdgeId side : {h, previous(h)})
        net_.set_bow(side, edge_normal(mesh_, side) / 2);
    }
  }
}

std::vector<Vec3> Refiner::places_on(HalfEdgeId h) const {
  const Vec3 curved = curved_midpoint(net_, h);
  return {curved, (curved + mesh_.midpoint(h)) / 2, mesh_.midpoint(h)};
}

bool Refiner::split(HalfEdgeId h, const std::vector<Vec3>& places) {
  if (mesh_.along(h).norm() < kShortestEdge * data_.tolerance) return false;
  MeshEdit edit = plan_split(mesh_, h);
  const PatchShape before = shape_before(mesh_, edit);
  for (const Vec3& place : places) {
    edit.position = place;
    const PatchShape after = shape_after(mesh_, edit);
    if (after.least_quality < std::min(kLeastQuality, before.least_quality / 2) ||
        after.largest_smooth_bend >
            std::max(kSteepestSmoothBend, before.largest_smooth_bend + 0.01))
      continue;
    const auto applied = apply(edit);
    if (!applied) continue;
    for (const FaceId f : applied->faces) improve(f);
    return true;
  }
  return false;
}

std::optional<HalfEdgeMesh::Applied> Refiner::apply(const MeshEdit& edit) {
  std::vector<int> targets;
  int strikes = 0;
  double stiffness = 1;
  for (const FaceId f : edit.removed) {
    targets.insert(targets.end(), held_[f].begin(), held_[f].end());
    strikes = std::max(strikes, strikes_[f]);
    stiffness = std::max(stiffness, data_.stiffness[f]);
  }
  auto applied = guard_.try_apply(edit);
  if (!applied) return std::nullopt;

  const int faces = mesh_.face_slots();
  held_.resize(faces);
  touched_.resize(faces);
  strikes_.resize(faces);
  data_.stiffness.resize(faces);
  net_.gradients.resize(3 * faces);
  net_.bows.resize(3 * faces);
  net_.singular.resize(mesh_.vertex_slots());
  for (const FaceId f : applied->faces) {
    held_[f].clear();
    strikes_[f] = strikes;
    data_.stiffness[f] = stiffness;
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId h = side_of(f, k);
      const int singular_ends = net_.singular[mesh_.from(h)] + net_.singular[mesh_.to(h)];
      net_.set_bow(h, edge_normal(mesh_, h) * singular_ends / 4);
      reset_gradients(mesh_.from(h));
    }
  }
  for (const int target : targets) {
    const Vec3& point = data_.targets[target].point;
    const auto distance = [&](FaceId f) {
      const Corners corners = mesh_.corners(f);
      return (point_at(corners, nearest_weights(corners, point)) - point).squaredNorm();
    };
    data_.faces[target] =
        *std::min_element(applied->faces.begin(), applied->faces.end(),
                          [&](FaceId a, FaceId b) { return distance(a) < distance(b); });
    held_[data_.faces[target]].push_back(target);
  }
  for (const FaceId f : applied->faces) touched_[f] = true;
  return applied;
}

void Refiner::reset_gradients(VertexId v) {
  for (const HalfEdgeId h : mesh_.fan(v))
    net_.gradients[h] =
        net_.singular[v] ? Vec3::Zero() : mean_normal(mesh_, sector_around(mesh_, h));
}

}  // namespace alphasolid
