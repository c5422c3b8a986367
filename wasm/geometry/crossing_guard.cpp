#include "geometry/crossing_guard.h"

#include <algorithm>

#include "geometry/crossings.h"

namespace alphasolid {
namespace {

/// Times the root of the face count: where scanning the changes costs as much as rebuilding.
constexpr double kChangesPerRebuild = 30;
constexpr double kStepBack = 0.25;

}  // namespace

void CrossingGuard::rebuild() {
  faces_in_tree_ = mesh_.faces();
  tree_.emplace(mesh_.compact());
  changes_.clear();
}

std::vector<FaceId> CrossingGuard::faces_near(const Box& box) const {
  std::vector<int> in_tree;
  tree_->overlapping(box, in_tree);
  std::vector<FaceId> faces;
  faces.reserve(2 * in_tree.size());
  for (const int t : in_tree) faces.push_back(faces_in_tree_[t]);
  for (const Change& change : changes_)
    if (change.box.intersects(box)) faces.push_back(change.face);
  std::sort(faces.begin(), faces.end());
  faces.erase(std::unique(faces.begin(), faces.end()), faces.end());
  return faces;
}

bool CrossingGuard::would_cross(const MeshEdit& edit) const {
  Few<Corners> corners;
  Few<Box> boxes;
  Box all;
  for (int i = 0; i < count(edit.added); ++i) {
    corners.push_back(mesh_.corners(edit, i));
    all.extend(boxes.emplace_back(box_of(corners[i])));
    for (int j = 0; j < i; ++j)
      if (triangles_cross(edit.added[i].vertices, corners[i], edit.added[j].vertices, corners[j]))
        return true;
  }
  for (const FaceId f : faces_near(all)) {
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
  double step_back = kStepBack;
  // Each pass backs off further, so that a long chain of neighbours does not give way by inches.
  for (bool shortened = true; shortened; step_back *= 1.25) {
    for (const VertexId v : mesh.vertices())
      mesh.move(v, start.point(v) + steps[v] * (goals[v] - start.point(v)));
    std::vector<int> faults = crossing_triangles(mesh.compact());
    for (int t = 0; t < count(faces); ++t)
      if (mesh.normal(faces[t]).dot(start.normal(faces[t])) < 0) faults.push_back(t);

    Flags blamed(goals.size());
    for (const int t : faults)
      for (const int v : mesh.triangle(faces[t])) blamed[v] = true;
    shortened = false;
    for (const VertexId v : mesh.vertices()) {
      if (!blamed[v] || steps[v] == 0 || goals[v] == start.point(v)) continue;
      steps[v] = std::max(steps[v] - step_back, 0.0);
      shortened = true;
    }
  }
}

}  // namespace alphasolid
