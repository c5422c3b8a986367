#include "geometry/half_edge/crossing_guard.h"

#include <algorithm>

#include "geometry/search/crossings.h"

namespace alphasolid {
namespace {

/// Times the root of the face count: where scanning the changes costs as much as rebuilding.
constexpr double kChangesPerRebuild = 30;
constexpr int kUsualNeighbours = 128;
constexpr double kStepBack = 0.25;

}  // namespace

void CrossingGuard::rebuild() {
  std::vector<Box> boxes(mesh_.face_slots());
  for (const FaceId f : mesh_.faces()) boxes[f] = box_of(mesh_.corners(f));
  tree_.emplace(boxes);
  changes_.clear();
}

std::vector<int> CrossingGuard::faces_near(const Box& box) const {
  std::vector<int> faces;
  faces.reserve(kUsualNeighbours);
  tree_->overlapping(box, faces);
  for (const Change& change : changes_)
    if (change.box.intersects(box)) faces.push_back(change.face);
  std::sort(faces.begin(), faces.end());
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
  return faces;
}

bool CrossingGuard::would_cross(const MeshEdit& edit) const {
  SmallVector<Corners> corners;
  SmallVector<Box> boxes;
  Box all;
  for (int i = 0; i < count(edit.added); ++i) {
    corners.push_back(mesh_.corners(edit, i));
    all.extend(boxes.emplace_back(box_of(corners[i])));
    for (int j = 0; j < i; ++j)
      if (triangles_cross(edit.added[i].vertices, corners[i], edit.added[j].vertices, corners[j]))
        return true;
  }
  for (const int slot : faces_near(all)) {
    const FaceId f(slot);
    if (!mesh_.alive(f) || std::count(edit.removed.begin(), edit.removed.end(), f) > 0) continue;
    const Corners other = mesh_.corners(f);
    const Box box = box_of(other);
    for (int i = 0; i < count(corners); ++i)
      if (boxes[i].intersects(box) &&
          triangles_cross(edit.added[i].vertices, corners[i], mesh_.triangle(f), other))
        return true;
  }
  return false;
}

std::optional<HalfEdgeMesh::Applied> CrossingGuard::try_apply(const MeshEdit& edit) {
  if (!tree_ || count(changes_) > kChangesPerRebuild * std::sqrt(mesh_.face_count())) rebuild();
  if (would_cross(edit)) return std::nullopt;
  return apply_unchecked(edit);
}

HalfEdgeMesh::Applied CrossingGuard::apply_unchecked(const MeshEdit& edit) {
  auto applied = mesh_.apply(edit);
  if (!tree_) return applied;
  for (const FaceId f : applied.faces) changes_.push_back({box_of(mesh_.corners(f)), f});
  return applied;
}

void move_without_crossing(HalfEdgeMesh& mesh, const std::vector<Vec3>& goals) {
  const HalfEdgeMesh start = mesh;
  const std::vector<FaceId> faces = mesh.faces();
  std::vector<double> steps(goals.size(), 1);
  std::vector<int> faults;
  // Each pass backs off further, so that a long chain of neighbours does not give way by inches.
  for (double step_back = kStepBack;; step_back *= 1.25) {
    Flags moved(goals.size());
    for (const VertexId v : mesh.vertices()) {
      const Vec3 place = start.point(v) + steps[v] * (goals[v] - start.point(v));
      moved[v] = place != mesh.point(v);
      mesh.move(v, place);
    }
    for (int t = 0; t < count(faces); ++t)
      for (const int v : mesh.triangle(faces[t]))
        if (moved[v]) faults.push_back(t);
    std::sort(faults.begin(), faults.end());
    const std::vector<int> suspects(faults.begin(), std::unique(faults.begin(), faults.end()));
    if (suspects.empty()) return;

    const Mesh now = mesh.compact();
    faults = crossing_triangles(now, TriangleTree(now), suspects);
    for (const int t : suspects)
      if (mesh.normal(faces[t]).dot(start.normal(faces[t])) < 0) faults.push_back(t);
    Flags blamed(goals.size());
    for (const int t : faults)
      for (const int v : mesh.triangle(faces[t])) blamed[v] = true;
    bool shortened = false;
    for (const VertexId v : mesh.vertices()) {
      if (!blamed[v] || steps[v] == 0 || goals[v] == start.point(v)) continue;
      steps[v] = std::max(steps[v] - step_back, 0.0);
      shortened = true;
    }
    if (!shortened) return;
  }
}

}  // namespace alphasolid
