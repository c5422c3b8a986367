#include "reduce/decimate.h"

#include <algorithm>
#include <queue>

#include "geometry/half_edge/crossing_guard.h"
#include "geometry/half_edge/mesh_edits.h"
#include "geometry/numerics/quadric.h"
#include "geometry/search/crossings.h"

namespace alphasolid {
namespace {

/// In tolerances, as root mean squares: the error that is always negligible, and that which is
/// accepted while a vertex stands for only a few samples, whose noise it mostly is.
constexpr double kNegligibleError = 0.12;
constexpr double kFewSamplesError = 0.4;
constexpr int kFewSamples = 8;
/// The errors of more samples than this are summed, so that a plain cannot hide a small feature.
constexpr int kAveragedSamples = 24;
/// Leaves the careful pass enough vertices to choose from, each with a modest number of points.
constexpr int kMostSamples = 120;
constexpr double kRimWeight = 0.3;
/// Makes short edges go first where the error does not choose, as on a plane.
constexpr double kLengthError = 0.004;
constexpr double kLeastDecimatedQuality = 0.2;
constexpr double kLeastTurnCosine = 0.3;

class Decimator {
 public:
  Decimator(const Mesh& dense, const DistanceBound& bound, double tolerance)
      : mesh_(dense), bound_(bound), tolerance_(tolerance), clusters_(dense.vertices.size()) {
    for (const FaceId f : mesh_.faces()) {
      const Vec3 normal = area_normal(mesh_.corners(f));
      for (int k = 0; k < 3; ++k) {
        const HalfEdgeId h = side_of(f, k);
        const Vec3& corner = mesh_.point(mesh_.from(h));
        clusters_[mesh_.from(h)].quadric.add_plane(corner, normal.normalized(), normal.norm());
        if (!mesh_.on_boundary(h)) continue;
        for (const VertexId end : {mesh_.from(h), mesh_.to(h)})
          clusters_[end].quadric.add_plane(corner, mesh_.along(h).cross(normal).normalized(),
                                           kRimWeight * mesh_.along(h).squaredNorm());
      }
    }
    for (const HalfEdgeId h : mesh_.edges()) offer(mesh_.from(h), mesh_.to(h));
  }

  /// Collapses that come within `risks` are checked for crossings.
  Mesh run(const std::vector<Box>& risks, Progress& progress) {
    CrossingGuard guard(mesh_);
    while (!queue_.empty()) {
      progress.check();
      take_best_offer(risks, guard);
    }
    return mesh_.compact();
  }

 private:
  struct Cluster {
    Quadric quadric;
    int samples = 1;
  };

  struct Offer {
    float cost;
    VertexId a, b;
    int samples;  // Changes when either end does, which dates the offer.

    bool operator<(const Offer& other) const {
      return cost != other.cost ? cost > other.cost : Edge{a, b} > Edge{other.a, other.b};
    }
  };

  [[gnu::noinline]] void take_best_offer(const std::vector<Box>& risks, CrossingGuard& guard) {
    const auto [cost, a, b, samples] = queue_.top();
    queue_.pop();
    if (clusters_[a].samples + clusters_[b].samples != samples || !mesh_.alive(a) ||
        !mesh_.alive(b))
      return;
    auto edit = plan_collapse(mesh_, mesh_.find_edge(a, b));
    if (!edit) return;
    const Cluster merged = merge(a, b);
    edit->position = place(merged, a, b);
    if (!is_sound(*edit, a, b)) return;
    // Inside a surface the quadric is bound enough, and the real one is dear.
    const bool on_rim = mesh_.on_boundary(a) || mesh_.on_boundary(b);
    if (on_rim ? !bound_.holds(mesh_, *edit) : !bound_.stays_in_sight(mesh_, *edit)) return;
    const auto risky = [&](const Box& box) { return box.contains(edit->position); };
    if (std::none_of(risks.begin(), risks.end(), risky)) {
      guard.apply_unchecked(*edit);
    } else if (!guard.try_apply(*edit)) {
      return;
    }
    clusters_[edit->reused] = merged;
    for (const VertexId other : mesh_.neighbours(edit->reused)) offer(edit->reused, other);
  }

  Cluster merge(VertexId a, VertexId b) const {
    Cluster merged = clusters_[a];
    merged.quadric += clusters_[b].quadric;
    merged.samples += clusters_[b].samples;
    return merged;
  }

  Vec3 place(const Cluster& merged, VertexId a, VertexId b) const {
    double share = static_cast<double>(clusters_[b].samples) / merged.samples;
    if (mesh_.on_boundary(a) != mesh_.on_boundary(b)) share = mesh_.on_boundary(b) ? 1 : 0;
    return merged.quadric.minimum_near((1 - share) * mesh_.point(a) + share * mesh_.point(b),
                                       kAnchorStiffness);
  }

  void offer(VertexId a, VertexId b) {
    const Cluster merged = merge(a, b);
    if (merged.samples > kMostSamples) return;
    const double error = merged.quadric.at(place(merged, a, b)) / merged.quadric.weight() *
                         std::max(1.0, static_cast<double>(merged.samples) / kAveragedSamples);
    const double limit = merged.samples <= kFewSamples ? kFewSamplesError : kNegligibleError;
    if (!(error < square(limit * tolerance_))) return;
    const double cost =
        error + square(kLengthError) * (mesh_.point(a) - mesh_.point(b)).squaredNorm();
    queue_.push({static_cast<float>(cost), a, b, merged.samples});
  }

  /// No face turns over, and none becomes a worse sliver than there was.
  bool is_sound(const MeshEdit& edit, VertexId a, VertexId b) const {
    double before = kLeastDecimatedQuality;
    for (const FaceId f : edit.removed) before = std::min(before, shape_quality(mesh_.corners(f)));
    int added = 0;
    for (const FaceId f : edit.removed) {
      const Triangle old = mesh_.triangle(f);
      if (std::count(old.begin(), old.end(), a) + std::count(old.begin(), old.end(), b) == 2)
        continue;
      const Corners corners = mesh_.corners(edit, added++);
      if (shape_quality(corners) < before ||
          area_normal(corners).normalized().dot(mesh_.normal(f)) < kLeastTurnCosine)
        return false;
    }
    return true;
  }

  HalfEdgeMesh mesh_;
  const DistanceBound& bound_;
  double tolerance_;
  std::vector<Cluster> clusters_;
  std::priority_queue<Offer> queue_;
};

}  // namespace

// Crossings are rare and checking is dear, so only the places that went wrong are checked.
Mesh decimate(const Mesh& dense, const DistanceBound& bound, double tolerance, Progress& progress) {
  constexpr int kTries = 2;
  std::vector<Box> risks;
  for (int tries = 1;; ++tries) {
    Mesh mesh = Decimator(dense, bound, tolerance).run(risks, progress);
    if (tries > kTries) return mesh;
    const std::vector<int> crossing = crossing_triangles(mesh);
    if (crossing.empty()) return mesh;
    for (const int t : crossing) {
      const Box box = box_of(mesh.corners(t));
      const Vec3 margin = Vec3::Constant(2 * box.diagonal().norm());
      if (std::none_of(risks.begin(), risks.end(),
                       [&](const Box& risk) { return risk.contains(box); }))
        risks.emplace_back(box.min() - margin, box.max() + margin);
    }
    if (tries == kTries) risks = {Box(Vec3::Constant(-1e9), Vec3::Constant(1e9))};
  }
}

}  // namespace alphasolid
