#include "reduce/optimise.h"

#include <algorithm>

#include "geometry/edit_rounds.h"
#include "geometry/edit_shape.h"
#include "geometry/mesh_edits.h"
#include "reduce/chamfers.h"
#include "reduce/quadric.h"

namespace alphasolid {
namespace {

/// The limits rise through these shares of the tolerance, so that the cheapest edges go first.
constexpr std::array kLevels = {0.3, 0.45, 0.65, 0.85, 0.85, 0.85, 0.85};
/// In tolerances: the root mean square distance at which a smooth region stops losing vertices.
constexpr double kSmoothError = 0.2;
/// In variances of the noise: what a vertex can gain by fitting nothing but noise.
constexpr double kNoisePrice = 16;
/// In prices of a vertex: for a face's reciprocal quality, and for a radian on a typical edge.
constexpr double kShapePrice = 0.01;
constexpr double kBendPrice = 0.08;
constexpr double kLeastGain = 0.003;
constexpr double kLeastQuality = 0.25;
constexpr double kLargestBend = radians(125);
constexpr double kStiffness = 2e-3;
/// The quadric overrates a collapse, but seldom by this much.
constexpr double kHopeless = 16;

class Optimiser {
 public:
  Optimiser(FittedMesh& fitted, const Leash& leash, double tolerance, double noise)
      : fitted_(fitted),
        mesh_(fitted.mesh()),
        leash_(leash),
        tolerance_(tolerance),
        noise_(noise) {}

  void sweep(double level, Progress& progress) {
    if (level != level_) stirred_.assign(mesh_.vertex_slots(), true);
    level_ = level;
    // With N targets and V vertices the energy falls as 1 / V^2, by 2 E / V for each one more.
    vertex_price_ = 2 * count(fitted_.targets()) * square(kSmoothError * level * tolerance_) /
                    mesh_.vertex_count();
    vertex_price_ += kNoisePrice * square(level * noise_);

    std::vector<std::pair<double, Edge>> by_length;
    typical_length_ = 0;
    const std::vector<HalfEdgeId> edges = mesh_.edges();
    for (const HalfEdgeId h : edges) {
      typical_length_ += mesh_.along(h).norm() / count(edges);
      if (stirred_[mesh_.from(h)] || stirred_[mesh_.to(h)])
        by_length.push_back({mesh_.along(h).norm(), {mesh_.from(h), mesh_.to(h)}});
    }
    std::sort(by_length.begin(), by_length.end());
    std::vector<Edge> jobs;
    jobs.reserve(by_length.size());
    for (const auto& [length, edge] : by_length) jobs.push_back(edge);
    stirred_.assign(mesh_.vertex_slots(), false);
    run(jobs, progress);

    jobs.clear();
    for (const VertexId v : mesh_.vertices())
      if (stirred_[v]) jobs.push_back({v, v});
    run(jobs, progress);
  }

 private:
  /// A job is an edge to collapse or flip, or a vertex, given twice, to move.
  void run(const std::vector<Edge>& jobs, Progress& progress) {
    Flags claimed;
    const auto start_round = [&] {
      progress.check();
      claimed.assign(mesh_.vertex_slots(), false);
    };
    const auto claim = [&](const Edge& job) {
      const VertexId a(job[0]), b(job[1]);
      if (claimed[a] || claimed[b]) return Claim::kLater;
      if (!mesh_.alive(a) || (a != b && !mesh_.find_edge(a, b).valid())) return Claim::kNever;
      for (const VertexId end : {a, b})
        for (const VertexId v : mesh_.neighbours(end)) claimed[v] = claimed[end] = true;
      return Claim::kGranted;
    };
    in_independent_rounds(
        jobs, start_round, claim, [&](const Edge& job) { return weigh(job); },
        [&](const std::optional<Trial>& trial) { settle(trial); });
  }

  std::optional<Trial> weigh(const Edge& job) const {
    const VertexId a(job[0]), b(job[1]);
    if (a == b) return if_better(plan_move(mesh_, a), 2, -kLeastGain);
    const HalfEdgeId h = mesh_.find_edge(a, b);
    if (auto collapse = plan_collapse(mesh_, h); collapse && start_collapse(*collapse, h))
      if (auto trial = if_better(std::move(*collapse), 2, 1)) return trial;
    auto flip = plan_flip(mesh_, h);
    return flip ? if_better(std::move(*flip), 0, -kLeastGain) : std::nullopt;
  }

  /// Starts the vertex where the planes of the old faces meet. False if they are far from meeting.
  bool start_collapse(MeshEdit& edit, HalfEdgeId h) const {
    Quadric planes;
    for (const FaceId f : edit.removed)
      planes.add_plane(mesh_.corners(f)[0], mesh_.normal(f), (count(fitted_.held_by(f)) + 0.1) / 6);
    for (const auto& [end, other] :
         {std::pair(mesh_.from(h), mesh_.to(h)), std::pair(mesh_.to(h), mesh_.from(h))})
      if (mesh_.on_boundary(end) && !mesh_.on_boundary(other)) edit.position = mesh_.point(end);
    edit.position = planes.minimum_near(edit.position, kStiffness);
    return planes.at(edit.position) < kHopeless * vertex_price_;
  }

  double cost(const PatchShape& shape) const {
    return kShapePrice * shape.awkwardness + kBendPrice * shape.roughness / typical_length_;
  }

  /// The edit, fitted, if it is sound and adds less than `budget` prices of a vertex to the energy.
  std::optional<Trial> if_better(MeshEdit edit, int steps, double budget) const {
    const PatchShape shape = shape_before(mesh_, edit);
    Trial trial = fitted_.fit(std::move(edit), steps);
    const PatchShape after = shape_after(mesh_, trial.edit);
    if (after.least_quality < std::min(kLeastQuality, shape.least_quality) ||
        after.largest_bend > std::max(kLargestBend, shape.largest_bend))
      return std::nullopt;

    const Misfit before = fitted_.misfit(trial.edit.removed);
    const Misfit ceiling{
        .energy = before.energy + (budget + cost(shape) - cost(after)) * vertex_price_,
        .worst = std::max(level_, before.worst),
        .excess = kAnyMisfit,
        .tilt = std::max(kLargestMeanTilt, before.tilt)};
    if (!fitted_.measure(trial, ceiling) || !leash_.holds(mesh_, trial.edit)) return std::nullopt;
    return trial;
  }

  void settle(const std::optional<Trial>& trial) {
    if (!trial || !is_still_legal(mesh_, trial->edit) || !fitted_.try_apply(*trial)) return;
    for (const auto& face : trial->edit.added)
      for (const int v : face.vertices)
        stirred_[v == MeshEdit::kFreeVertex ? int{trial->edit.reused} : v] = true;
  }

  FittedMesh& fitted_;
  const HalfEdgeMesh& mesh_;
  const Leash& leash_;
  double tolerance_;
  double noise_;
  double level_ = 0;
  double vertex_price_ = 0;
  double typical_length_ = 0;
  Flags stirred_;  // The vertices whose surroundings have changed since they were last tried.
};

}  // namespace

void optimise(FittedMesh& fitted, const Mesh& dense, double tolerance, double noise,
              Progress& progress) {
  const Leash leash(dense, tolerance);
  Optimiser optimiser(fitted, leash, tolerance, noise);
  for (int i = 0; i < count(kLevels); ++i) {
    progress.report("Fitting the mesh", 0.3 + 0.55 * i / count(kLevels));
    optimiser.sweep(kLevels[i], progress);
    if (i == count(kLevels) / 2) fitted.reassign();
    if (i >= count(kLevels) / 2) remove_chamfers(fitted, leash);
  }
}

}  // namespace alphasolid
