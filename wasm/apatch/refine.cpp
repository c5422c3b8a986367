#include "apatch/refine.h"

#include <algorithm>
#include <utility>

#include "geometry/half_edge/edit_shape.h"
#include "geometry/half_edge/mesh_edits.h"
#include "geometry/half_edge/sectors.h"
#include "geometry/numerics/quadric.h"

namespace alphasolid {
namespace {

/// A missed target first gains weight, this many times, and only then gets a vertex.
constexpr double kWeightGain = 6;
constexpr double kHeaviestTarget = 150;
/// A vertex that is put by a stubborn target leaves this share of its distance.
constexpr double kLeftToFit = 0.4;
constexpr double kStiffening = 4;
constexpr double kStiffest = 1000;
/// As its strikes mount, a face is no longer split, then gets sharp edges, and at last is
/// flattened.
constexpr int kStrikesToSplit = 3;
constexpr int kStrikesToCutLoose = 5;
constexpr int kStrikesToFlatten = 8;

constexpr double kWorthSplitting = 0.7;  // In tolerances, of an edge's sag.
constexpr double kLeastRefinedQuality = 0.1;
constexpr double kShortestEdge = 1.5;  // In tolerances: no split helps below this.
/// A flip may move the mesh by this share of the edge, and has to gain this share of the
/// difficulty.
constexpr double kDeepestFlip = 0.25;
constexpr double kLeastFlipGain = 0.1;
constexpr double kSteepestFold = radians(135);
constexpr double kSteepestSmoothBend = radians(85);

/// Thin faces and steep smooth edges leave a hull little room.
double difficulty(const PatchShape& shape) {
  return 1 / (shape.least_quality + 1e-3) + 4 * square(shape.largest_smooth_bend) +
         shape.awkwardness / 4;
}

/// The point of the Hermite curve between h's ends that is level with its middle.
Vec3 curved_midpoint(const ControlNet& net, HalfEdgeId h) {
  const HalfEdgeMesh& mesh = net.mesh;
  constexpr double kMidpointSpring = 0.02;
  Quadric planes;
  for (const HalfEdgeId half : {h, mesh.on_boundary(h) ? h : mesh.twin(h)}) {
    const Vec3 start = net.gradients[half].normalized(),
               end = net.gradients[next(half)].normalized();
    const Vec3 normal = (net.direction(half) + net.direction(next(half))).normalized();
    planes.add_equation(normal, (end - start).dot(mesh.along(half)) / 8);
  }
  return mesh.midpoint(h) + planes.minimum(kMidpointSpring);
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
  if ((mesh_.on_boundary(v) || net_.singular[v]) && !data_.pinned[v] &&
      weights[near_corner] > 0.8) {
    MeshEdit move = plan_move(mesh_, v);
    move.position += 0.6 * (point - foot);
    if (apply(move)) return;
  }
  if (mesh_.on_boundary(nearest) && weights[far_corner] == 0 &&
      split(nearest, {(point + foot) / 2}))
    return;
  // Weight does not bend a face that has been flattened.
  const bool rigid = net_.is_flat(face);
  if (first_miss && !rigid) return;
  if ((rigid || weight > square(kWeightGain)) &&
      interpolate(face, point + kLeftToFit * (foot - point)))
    return;

  SmallVector<HalfEdgeId> sides = {side_of(face, 0), side_of(face, 1), side_of(face, 2)};
  const auto remoteness = [&](HalfEdgeId h) {
    return (mesh_.midpoint(h) - point).norm() / mesh_.along(h).squaredNorm();
  };
  std::sort(sides.begin(), sides.end(),
            [&](HalfEdgeId a, HalfEdgeId b) { return remoteness(a) < remoteness(b); });
  for (const HalfEdgeId h : sides)
    if (split(h, places_on(h))) return;
}

bool Refiner::interpolate(FaceId face, const Vec3& point) {
  std::vector<MeshEdit> edits = {plan_poke(mesh_, face)};
  for (int k = 0; k < 3; ++k) {
    edits.push_back(plan_split(mesh_, side_of(face, k)));
    const VertexId v = mesh_.from(side_of(face, k));
    if (!data_.pinned[v] && (mesh_.point(v) - point).norm() < kShortestEdge * data_.tolerance)
      edits.push_back(plan_move(mesh_, v));
  }
  std::vector<std::pair<double, int>> easiest_first;
  for (int i = 0; i < count(edits); ++i) {
    edits[i].position = point;
    const PatchShape after = shape_after(mesh_, edits[i]);
    if (after.largest_bend < std::max(kSteepestFold, shape_before(mesh_, edits[i]).largest_bend))
      easiest_first.emplace_back(difficulty(after), i);
  }
  std::sort(easiest_first.begin(), easiest_first.end());
  return std::any_of(easiest_first.begin(), easiest_first.end(), [&](const auto& choice) {
    const auto applied = apply(edits[choice.second]);
    if (applied) data_.pinned[applied->vertex] = true;
    return applied.has_value();
  });
}

void Refiner::mend(FaceId face) {
  if (!mesh_.alive(face) || std::exchange(touched_[face], 1) != 0) return;
  const int strikes = ++strikes_[face];
  if (strikes >= kStrikesToFlatten) return flatten(face);
  data_.stiffness[face] = std::min(data_.stiffness[face] * kStiffening, kStiffest);
  if (strikes >= kStrikesToCutLoose) {
    for (int k = 0; k < 3; ++k) {
      const HalfEdgeId h = side_of(face, k);
      if (!mesh_.sharp(h)) data_.concessions.creases.push_back(mesh_.midpoint(h));
      mesh_.set_sharp(h, true);
    }
    return;
  }
  if (smooth_faint_creases(face, strikes == 1 ? kFaintCrease : 2 * kFaintCrease) || improve(face) ||
      remove_sliver(face))
    return;

  SmallVector<HalfEdgeId> sides = {side_of(face, 0), side_of(face, 1), side_of(face, 2)};
  const double steep = kSteepestSmoothBend / (strikes > kStrikesToSplit ? 2 : 1);
  for (const HalfEdgeId h : sides) {
    if (strikes <= 2 || mesh_.sharp(h) || std::abs(mesh_.bend(h)) <= steep) continue;
    const Vec3 middle = mesh_.midpoint(h);
    if (apply(plan_retag(mesh_, h))) return data_.concessions.creases.push_back(middle);
  }
  if (strikes > kStrikesToSplit) return;
  const auto sag = [&](HalfEdgeId h) {
    return (curved_midpoint(net_, h) - mesh_.midpoint(h)).norm();
  };
  std::sort(sides.begin(), sides.end(),
            [&](HalfEdgeId a, HalfEdgeId b) { return sag(a) > sag(b); });
  const double worthwhile = kWorthSplitting * data_.tolerance / (strikes > 1 ? 2 : 1);
  for (const HalfEdgeId h : sides)
    if (sag(h) > worthwhile && split(h, places_on(h))) return;
}

bool Refiner::smooth_faint_creases(FaceId face, double least_angle) {
  for (int k = 0; k < 3; ++k) {
    const HalfEdgeId h = side_of(face, k);
    if (!mesh_.sharp(h) || mesh_.on_boundary(h) || net_.singular[mesh_.from(h)] ||
        net_.singular[mesh_.to(h)] || std::abs(mesh_.bend(h)) > kSteepestSmoothBend)
      continue;
    const auto middle_normal = [&](HalfEdgeId half) -> Vec3 {
      return (net_.gradients[half] + net_.gradients[next(half)]) / 2 + net_.bows[half];
    };
    const Vec3 own = middle_normal(h), other = middle_normal(mesh_.twin(h));
    const double angle =
        std::atan2(own.cross(other).dot(mesh_.along(h).normalized()), own.dot(other));
    const double at_ends =
        std::max(angle_between(net_.gradients[h], net_.gradients[next(mesh_.twin(h))]),
                 angle_between(net_.gradients[next(h)], net_.gradients[mesh_.twin(h)]));
    if (std::max(std::abs(angle), at_ends / 2) < least_angle && apply(plan_retag(mesh_, h)))
      return true;
  }
  return false;
}

bool Refiner::remove_sliver(FaceId face) {
  SmallVector<HalfEdgeId> sides = {side_of(face, 0), side_of(face, 1), side_of(face, 2)};
  const HalfEdgeId h =
      *std::min_element(sides.begin(), sides.end(), [&](HalfEdgeId a, HalfEdgeId b) {
        return mesh_.along(a).squaredNorm() < mesh_.along(b).squaredNorm();
      });
  auto edit = plan_collapse(mesh_, h);
  if (!edit || data_.pinned[mesh_.from(h)] || data_.pinned[mesh_.to(h)] ||
      mesh_.along(h).norm() > kShortestEdge * data_.tolerance)
    return false;
  const PatchShape before = shape_before(mesh_, *edit), after = shape_after(mesh_, *edit);
  return difficulty(after) < difficulty(before) &&
         after.largest_bend < std::max(before.largest_bend, kPi / 2) && apply(*edit);
}

bool Refiner::improve(FaceId face) {
  std::optional<MeshEdit> best;
  double most = kLeastFlipGain;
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
  if (!net_.is_flat(face))
    data_.concessions.flat_faces.push_back(point_at(mesh_.corners(face), Vec3::Ones() / 3));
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
    if (after.least_quality < std::min(kLeastRefinedQuality, before.least_quality / 2) ||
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
  if (count(edit.added) > count(edit.removed) && mesh_.face_count() >= data_.most_faces)
    return std::nullopt;
  if (shape_after(mesh_, edit).least_quality <
      std::min(kThinnestFace, shape_before(mesh_, edit).least_quality))
    return std::nullopt;
  auto applied = guard_.try_apply(edit);
  if (!applied) return std::nullopt;
  for (const FaceId f : edit.removed) held_[f].clear();

  const int faces = mesh_.face_slots();
  held_.resize(faces);
  touched_.resize(faces);
  strikes_.resize(faces);
  data_.stiffness.resize(faces);
  net_.gradients.resize(3 * faces);
  net_.bows.resize(3 * faces);
  net_.singular.resize(mesh_.vertex_slots());
  data_.pinned.resize(mesh_.vertex_slots());
  for (const FaceId f : applied->faces) {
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
