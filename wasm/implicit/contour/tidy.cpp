#include "implicit/contour/tidy.h"

#include <algorithm>

#include "geometry/half_edge/mesh_edits.h"
#include "geometry/search/crossings.h"

namespace alphasolid {
namespace {

/// Between the normals at an edge's ends. Beyond it, outlines and highlights show corners.
const double kWidestTurn = std::cos(radians(14));
constexpr double kLongestContourEdge = 0.03;  // In diameters.
/// Between a triangle's normal and the surface's.
const double kWidestTilt = std::cos(radians(20));
constexpr double kFairShape = 0.3;

class Tidier {
 public:
  Tidier(const Contour& contour, const Flags& frozen, double sag)
      : mesh_(contour.mesh), normals_(contour.normals), frozen_(frozen), sag_(sag) {}

  /// Each pass takes edges up to twice as long as the one before.
  void run() {
    constexpr double kFirstLength = kLongestContourEdge / 32;
    for (double length = kFirstLength; length < kLongestContourEdge; length *= 2) {
      collapse_below(length);
      if (length >= kLongestContourEdge / 8) flip_all();
    }
  }

  std::vector<Triangle> triangles() const {
    std::vector<Triangle> all;
    for (const FaceId face : mesh_.faces()) all.push_back(mesh_.triangle(face));
    return all;
  }

 private:
  bool is_fine_edge(int a, int b) const {
    const Vec3 edge = mesh_.point(VertexId(b)) - mesh_.point(VertexId(a));
    return edge.squaredNorm() < square(kLongestContourEdge) &&
           normals_[a].dot(normals_[b]) > kWidestTurn &&
           std::abs(edge.dot(normals_[a])) + std::abs(edge.dot(normals_[b])) < 8 * sag_;
  }

  /// The lesser of its shape and of how well it follows the surface. One is good enough.
  double merit(const Triangle& t) const {
    const Corners corners = {mesh_.point(VertexId(t[0])), mesh_.point(VertexId(t[1])),
                             mesh_.point(VertexId(t[2]))};
    const Vec3 normal = area_normal(corners).normalized();
    const double tilt = std::min(
        {normal.dot(normals_[t[0]]), normal.dot(normals_[t[1]]), normal.dot(normals_[t[2]])});
    const double shape = shape_quality(corners) / kFairShape;
    return tilt >= kWidestTilt ? shape : std::min(shape, tilt);
  }

  /// Whether `lost` can go to `kept` without making things worse.
  bool can_merge(VertexId lost, VertexId kept) const {
    if (frozen_[lost]) return false;
    const Vec3 move = mesh_.point(kept) - mesh_.point(lost);
    const bool tiny = move.squaredNorm() < square(2 * sag_);
    if (mesh_.on_boundary(lost) && !tiny) return false;
    if (mesh_.on_boundary(lost) && !mesh_.on_boundary(kept)) return false;
    const SmallVector<HalfEdgeId> fan = mesh_.fan(lost);
    for (const HalfEdgeId h : fan)
      if (!tiny && mesh_.to(h) != kept && !is_fine_edge(kept, mesh_.to(h))) return false;
    double before = 1, after = 1;
    for (const HalfEdgeId h : fan) {
      const VertexId a = mesh_.to(h), b = mesh_.opposite(h);
      if (a != kept && b != kept) after = std::min(after, merit({kept, a, b}));
    }
    for (int k = 0; k < count(fan) && after < before; ++k)
      before = std::min(before, merit(mesh_.triangle(face_of(fan[k]))));
    return after > 0 && after >= before;
  }

  void collapse_below(double length) {
    std::vector<std::pair<double, Edge>> edges;
    for (const HalfEdgeId h : mesh_.edges())
      if (mesh_.along(h).norm() < length)
        edges.push_back({mesh_.along(h).norm(), {mesh_.from(h), mesh_.to(h)}});
    std::sort(edges.begin(), edges.end());
    for (const auto& [unused, ends] : edges) {
      VertexId lost(ends[0]), kept(ends[1]);
      if (!mesh_.alive(lost) || !mesh_.alive(kept)) continue;
      if (!can_merge(lost, kept)) {
        std::swap(lost, kept);
        if (!can_merge(lost, kept)) continue;
      }
      const HalfEdgeId edge = mesh_.find_edge(kept, lost);
      std::optional<MeshEdit> edit = edge.valid() ? plan_collapse(mesh_, edge) : std::nullopt;
      if (!edit) continue;
      edit->position = mesh_.point(kept);
      edit->reused = kept;
      mesh_.apply(*edit);
    }
  }

  void flip_all() {
    for (const HalfEdgeId h : mesh_.edges()) {
      if (mesh_.on_boundary(h)) continue;
      const VertexId a = mesh_.from(h), b = mesh_.to(h), c = mesh_.opposite(h),
                     d = mesh_.opposite(mesh_.twin(h));
      const bool shorter =
          (mesh_.point(c) - mesh_.point(d)).squaredNorm() < mesh_.along(h).squaredNorm();
      if (!shorter || frozen_[a] || frozen_[b] || (is_fine_edge(a, b) && !is_fine_edge(c, d)))
        continue;
      if (std::min(merit({d, c, a}), merit({c, d, b})) <=
          std::max(0.0, std::min(merit({a, b, c}), merit({b, a, d}))))
        continue;
      if (const auto edit = plan_flip(mesh_, h)) mesh_.apply(*edit);
    }
  }

  HalfEdgeMesh mesh_;
  const std::vector<Vec3>& normals_;
  const Flags& frozen_;
  double sag_;
};

void freeze_round(const Mesh& mesh, const std::vector<int>& triangles, Flags& frozen) {
  for (const int t : triangles) {
    const Box box = box_of(mesh.corners(t));
    for (int v = 0; v < count(frozen); ++v)
      if (box.exteriorDistance(mesh.vertices[v]) <= box.diagonal().norm()) frozen[v] = 1;
  }
}

}  // namespace

// Crossings are rare, so it is quicker to look for them at the end, and to start again with their
// surroundings frozen, than to guard every edit.
Contour tidy(const Contour& contour, double sag) {
  constexpr int kAttempts = 4;
  Flags frozen(contour.mesh.vertices.size());
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    Tidier tidier(contour, frozen, sag);
    tidier.run();
    Contour result = contour;
    result.mesh.triangles = tidier.triangles();
    const std::vector<int> crossing = crossing_triangles(result.mesh);
    if (crossing.empty()) return compacted(result);
    freeze_round(result.mesh, crossing, frozen);
  }
  return contour;
}

}  // namespace alphasolid
