#include "solid/gaps/fill.h"

#include <algorithm>

#include "geometry/half_edge/crossing_guard.h"
#include "geometry/half_edge/mesh_edits.h"
#include "geometry/numerics/sparse_solve.h"
#include "solid/gaps/base_plane.h"

namespace alphasolid {
namespace {

constexpr int kRemeshRounds = 14;
/// Edges in a gap are as long as this many spacings, or this share of its depth if that is more.
constexpr double kEdgePerSpacing = 2.5;
constexpr double kEdgePerDepth = 0.22;
constexpr double kShortEdge = 0.35;  // Of that length.
constexpr double kSharpRim = radians(65);
constexpr double kRimMove = 1.5;  // In spacings.
constexpr double kLeastCotangent = 0.02;

class GapFairer {
 public:
  GapFairer(HalfEdgeMesh& mesh, const std::vector<Gap>& gaps, int samples)
      : mesh_(mesh), samples_(samples), gaps_(gaps), gap_of_(mesh.face_slots(), -1) {
    for (int g = 0; g < count(gaps); ++g) {
      for (const FaceId f : gaps[g].faces) gap_of_[f] = g;
      bases_.push_back(base_plane(mesh, gaps[g]));
    }
  }

  int flat_bases() const {
    return count(bases_) - static_cast<int>(std::count(bases_.begin(), bases_.end(), std::nullopt));
  }

  /// Lays each base on its plane, and brings the walls down to it.
  void flatten() {
    flat_.resize(mesh_.vertex_slots());
    if (flat_bases() == 0) return;
    std::vector<Vec3> goals(flat_.size());
    for (const VertexId v : mesh_.vertices()) {
      goals[v] = mesh_.point(v);
      for (const HalfEdgeId h : mesh_.fan(v)) {
        const int g = gap_of_[face_of(h)];
        if (g < 0 || !bases_[g] || bases_[g]->plane.signedDistance(goals[v]) < -bases_[g]->band)
          continue;
        flat_[v] = true;
        if (is_free(v) || bases_[g]->plane.absDistance(goals[v]) < kRimMove * gaps_[g].spacing)
          goals[v] = bases_[g]->plane.projection(goals[v]);
      }
    }
    move_without_crossing(mesh_, goals);
  }

  void remesh() {
    CrossingGuard guard(mesh_);
    for (int round = 0; round < kRemeshRounds; ++round) {
      for_each_inner_edge([&](HalfEdgeId h) { resize(guard, h); });
      for (int sweep = 0; sweep < 2; ++sweep)
        for_each_inner_edge([&](HalfEdgeId h) { flip_to_delaunay(guard, h); });
      for (const VertexId v : free_vertices()) relax(guard, v);
    }
  }

  /// Minimises the squared Laplacian over the free vertices and the rim, after Liepa 2003.
  void bend() {
    std::vector<VertexId> free = free_vertices();
    std::erase_if(free, [&](VertexId v) { return flat_[v]; });
    std::vector<int> unknown(mesh_.vertex_slots(), -1);
    Flags involved(unknown.size());
    for (int i = 0; i < count(free); ++i) {
      unknown[free[i]] = i;
      involved[free[i]] = true;
      for (const VertexId other : mesh_.neighbours(free[i])) involved[other] = true;
    }
    std::vector<SparseEntry> entries;
    Eigen::MatrixXd right = Eigen::MatrixXd::Zero(count(free), 3);
    for (const VertexId v : mesh_.vertices()) {
      if (!involved[v] || (!is_free(v) && (flat_[v] || is_on_edge(v)))) continue;
      const auto row = laplacian(v);
      for (const auto& [a, wa] : row) {
        if (unknown[a] < 0) continue;
        for (const auto& [b, wb] : row) {
          if (unknown[b] >= 0) {
            entries.push_back({unknown[a], unknown[b], wa * wb});
          } else {
            right.row(unknown[a]) -= wa * wb * mesh_.point(b).transpose();
          }
        }
      }
    }
    const Eigen::MatrixXd solved = solve_positive_definite(entries, right);
    std::vector<Vec3> goals(unknown.size());
    for (const VertexId v : mesh_.vertices())
      goals[v] = unknown[v] >= 0 ? Vec3(solved.row(unknown[v])) : mesh_.point(v);
    move_without_crossing(mesh_, goals);
  }

  Flags filled() const {
    Flags filled(gap_of_.size());
    for (const FaceId f : mesh_.faces()) filled[f] = gap_of_[f] >= 0;
    return filled;
  }

 private:
  bool is_free(VertexId v) const { return v >= samples_; }

  /// A gap that starts at a sharp edge, such as the underside of a standing part, is another face.
  bool is_on_edge(VertexId v) const {
    const SmallVector<HalfEdgeId> fan = mesh_.fan(v);
    return std::any_of(fan.begin(), fan.end(), [&](HalfEdgeId h) {
      return !mesh_.on_boundary(h) && std::abs(mesh_.bend(h)) > kSharpRim;
    });
  }

  std::vector<VertexId> free_vertices() const {
    std::vector<VertexId> free = mesh_.vertices();
    std::erase_if(free, [&](VertexId v) { return !is_free(v); });
    return free;
  }

  template <class Visit>
  void for_each_inner_edge(const Visit& visit) {
    const auto inner = [&](HalfEdgeId h) {
      return mesh_.alive(face_of(h)) && !mesh_.on_boundary(h) && gap_of_[face_of(h)] >= 0 &&
             gap_of_[face_of(mesh_.twin(h))] >= 0;
    };
    std::vector<std::tuple<double, VertexId, VertexId>> longest_first;
    for (const HalfEdgeId h : mesh_.edges())
      if (inner(h)) longest_first.emplace_back(-mesh_.along(h).norm(), mesh_.from(h), mesh_.to(h));
    std::sort(longest_first.begin(), longest_first.end());
    for (const auto& [length, a, b] : longest_first)
      if (const HalfEdgeId h = mesh_.find_edge(a, b); h.valid() && inner(h)) visit(h);
  }

  void try_edit(CrossingGuard& guard, const MeshEdit& edit) {
    const int gap = gap_of_[edit.removed[0]];
    const auto applied = guard.try_apply(edit);
    if (!applied) return;
    gap_of_.resize(mesh_.face_slots(), -1);
    for (const FaceId f : applied->faces) gap_of_[f] = gap;
  }

  void resize(CrossingGuard& guard, HalfEdgeId h) {
    const Gap& gap = gaps_[gap_of_[face_of(h)]];
    const double ratio =
        mesh_.along(h).norm() / std::max(kEdgePerSpacing * gap.spacing, kEdgePerDepth * gap.depth);
    if (ratio > 1) {
      try_edit(guard, plan_split(mesh_, h));
    } else if (ratio < kShortEdge && is_free(mesh_.from(h)) && is_free(mesh_.to(h))) {
      if (const auto collapse = plan_collapse(mesh_, h)) try_edit(guard, *collapse);
    }
  }

  void flip_to_delaunay(CrossingGuard& guard, HalfEdgeId h) {
    if (cotangent(h) + cotangent(mesh_.twin(h)) >= 0) return;
    if (const auto flip = plan_flip(mesh_, h)) try_edit(guard, *flip);
  }

  void relax(CrossingGuard& guard, VertexId v) {
    MeshEdit move = plan_move(mesh_, v);
    const SmallVector<VertexId> around = mesh_.neighbours(v);
    move.position.setZero();
    for (const VertexId other : around) move.position += mesh_.point(other) / count(around);
    try_edit(guard, move);
  }

  /// Of the angle opposite `h`.
  double cotangent(HalfEdgeId h) const {
    const Vec3 a = mesh_.along(previous(h)), b = -mesh_.along(next(h));
    return a.dot(b) / (a.cross(b).norm() + 1e-30);
  }

  SmallVector<std::pair<VertexId, double>> laplacian(VertexId v) const {
    SmallVector<std::pair<VertexId, double>> row;
    double area = 0, sum = 0;
    for (const HalfEdgeId h : mesh_.fan(v)) {
      const double other = mesh_.on_boundary(h) ? 0 : cotangent(mesh_.twin(h));
      sum += row.emplace_back(mesh_.to(h), std::clamp(cotangent(h) + other, kLeastCotangent,
                                                      1 / kLeastCotangent))
                 .second;
      area += area_normal(mesh_.corners(face_of(h))).norm();
    }
    row.emplace_back(v, -sum);
    for (auto& [vertex, weight] : row) weight /= std::sqrt(area);
    return row;
  }

  HalfEdgeMesh& mesh_;
  int samples_;
  const std::vector<Gap>& gaps_;
  std::vector<std::optional<BasePlane>> bases_;  // For each gap.
  std::vector<int> gap_of_;                      // For each face, or -1.
  Flags flat_;                                   // The vertices of the bases.
};

}  // namespace

Filling mark_gaps(const HalfEdgeMesh& mesh, const std::vector<Gap>& gaps) {
  Filling filling{Flags(mesh.face_slots()), 0};
  for (const Gap& gap : gaps)
    for (const FaceId f : gap.faces) filling.faces[f] = true;
  return filling;
}

Filling fair_gaps(HalfEdgeMesh& mesh, const std::vector<Gap>& gaps, int samples) {
  GapFairer fairer(mesh, gaps, samples);
  if (!gaps.empty()) {
    fairer.remesh();
    fairer.flatten();
    fairer.bend();
  }
  return {fairer.filled(), fairer.flat_bases()};
}

}  // namespace alphasolid
