#include "reduce/optimise.h"

#include <algorithm>

#include "geometry/half_edge/edit_rounds.h"
#include "geometry/half_edge/edit_shape.h"
#include "geometry/half_edge/mesh_edits.h"
#include "geometry/numerics/quadric.h"
#include "reduce/features/chamfers.h"
#include "reduce/features/crease_evidence.h"

namespace alphasolid {
namespace {

/// The limits rise through these shares of the tolerance, so that the cheapest edges go first.
constexpr std::array kLevels = {0.3, 0.45, 0.65, 0.85, 0.85, 0.85, 0.85};
/// In tolerances: the root mean square distance at which a smooth region stops losing vertices.
constexpr double kSmoothError = 0.2;
/// In variances of the noise: what a vertex can gain by fitting nothing but noise.
constexpr double kNoisePrice = 6;
/// In prices of a vertex: for a face's reciprocal quality, and for a radian on a typical edge.
constexpr double kShapePrice = 0.01;
constexpr double kBendPrice = 0.08;
constexpr double kLeastEnergyGain = 0.003;
constexpr double kLeastOptimisedQuality = 0.25;
/// Over a steeper edge, smooth patches bulge.
constexpr double kLargestSmoothBend = radians(55);
/// So on a figure, each squared radian past this has a price too.
constexpr double kEasyBend = radians(40), kSteepPrice = 3;
/// Of `steep_edge_ratio`, while the mesh is still fine. A noisy part has up to 0.8 then.
constexpr double kFigureRatio = 0.84;
/// The quadric overrates a collapse, but seldom by this much.
constexpr double kHopeless = 16;

class Optimiser {
 public:
  Optimiser(FittedMesh& fitted, const DistanceBound& bound, double tolerance)
      : fitted_(fitted), mesh_(fitted.mesh()), bound_(bound), tolerance_(tolerance) {}

  void sweep(double level, double largest_bend, Progress& progress) {
    largest_bend_ = largest_bend;
    if (level != level_) stirred_.assign(mesh_.vertex_slots(), true);
    level_ = level;
    // With N targets and V vertices the energy falls as 1 / V^2, by 2 E / V for each one more.
    vertex_price_ = 2 * count(fitted_.targets()) * square(kSmoothError * level * tolerance_) /
                    mesh_.vertex_count();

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
    if (a == b) return if_better(plan_move(mesh_, a), 2, -kLeastEnergyGain);
    const HalfEdgeId h = mesh_.find_edge(a, b);
    if (auto collapse = plan_collapse(mesh_, h); collapse && start_collapse(*collapse, h))
      if (auto trial = if_better(std::move(*collapse), 2, 1)) return trial;
    auto flip = plan_flip(mesh_, h);
    return flip ? if_better(std::move(*flip), 0, -kLeastEnergyGain) : std::nullopt;
  }

  /// Starts the vertex where the planes of the old faces meet. False if they are far from meeting.
  bool start_collapse(MeshEdit& edit, HalfEdgeId h) const {
    Quadric planes;
    for (const FaceId f : edit.removed)
      planes.add_plane(mesh_.corners(f)[0], mesh_.normal(f), (count(fitted_.held_by(f)) + 0.1) / 6);
    for (const auto& [end, other] :
         {std::pair(mesh_.from(h), mesh_.to(h)), std::pair(mesh_.to(h), mesh_.from(h))})
      if (mesh_.on_boundary(end) && !mesh_.on_boundary(other)) edit.position = mesh_.point(end);
    edit.position = planes.minimum_near(edit.position, kAnchorStiffness);
    return planes.at(edit.position) < kHopeless * vertex_price(edit);
  }

  /// Dearer where the scan is noisy.
  double vertex_price(const MeshEdit& edit) const {
    double noise = 0;
    for (const FaceId f : edit.removed)
      if (const auto& held = fitted_.held_by(f); !held.empty())
        noise += fitted_.targets()[held[0].target].noise / count(edit.removed);
    return vertex_price_ + kNoisePrice * square(level_ * noise);
  }

  double cost(const PatchShape& shape) const {
    const double too_steep =
        largest_bend_ < kLargestBend ? std::max(shape.largest_bend - kEasyBend, 0.0) : 0;
    return kShapePrice * shape.awkwardness + kBendPrice * shape.roughness / typical_length_ +
           kSteepPrice * square(too_steep);
  }

  /// The edit, fitted, if it is sound and adds less than `budget` prices of a vertex to the energy.
  std::optional<Trial> if_better(MeshEdit edit, int steps, double budget) const {
    const PatchShape shape = shape_before(mesh_, edit);
    Trial trial = fitted_.fit(std::move(edit), steps);
    const PatchShape after = shape_after(mesh_, trial.edit);
    if (after.least_quality < std::min(kLeastOptimisedQuality, shape.least_quality) ||
        after.largest_bend > std::max(largest_bend_, shape.largest_bend))
      return std::nullopt;

    const Misfit before = fitted_.misfit(trial.edit.removed);
    const Misfit ceiling{
        .energy = before.energy + (budget + cost(shape) - cost(after)) * vertex_price(trial.edit),
        .worst = std::max(level_, before.worst),
        .excess = kInfinity,
        .tilt = std::max(kLargestMeanTilt, before.tilt)};
    if (!fitted_.measure(trial, ceiling) || !bound_.holds(mesh_, trial.edit)) return std::nullopt;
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
  const DistanceBound& bound_;
  double tolerance_;
  double level_ = 0;
  double largest_bend_ = 0;
  double vertex_price_ = 0;
  double typical_length_ = 0;
  Flags stirred_;  // The vertices whose surroundings have changed since they were last tried.
};

}  // namespace

void optimise(FittedMesh& fitted, const DistanceBound& bound, const ReduceOptions& options,
              bool rough, Progress& progress) {
  Optimiser optimiser(fitted, bound, options.tolerance);
  bool machined = true;
  for (int i = 0; i < count(kLevels); ++i) {
    progress.report("Fitting the mesh", 0.3 + 0.55 * i / count(kLevels));
    optimiser.sweep(kLevels[i], machined ? kLargestBend : kLargestSmoothBend, progress);
    if (i == 0)
      machined = options.crease_angle ? *options.crease_angle < kLargestBend
                                      : !rough || steep_edge_ratio(fitted) < kFigureRatio;
    if (i == count(kLevels) / 2) fitted.reassign();
    if (i >= count(kLevels) / 2 && machined) remove_chamfers(fitted, bound);
  }
}

}  // namespace alphasolid
