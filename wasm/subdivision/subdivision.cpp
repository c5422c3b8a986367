#include "subdivision/subdivision.h"

#include <algorithm>

#include "geometry/half_edge/mesh_order.h"
#include "scan/detail.h"
#include "subdivision/global_fit.h"
#include "subdivision/sweeps.h"
#include "subdivision/tangles.h"
#include "surface/mesh_record.h"

namespace alphasolid {
namespace {

/// The search sees this many samples for each control vertex. The last fits see them all.
constexpr int kTargetsPerVertex = 36;
constexpr double kGapWeight = 0.3;
constexpr double kOutlineReach = 1.3;  // In tolerances, from the reduced mesh.

/// As the error falls with the fourth power of the edge length, a vertex is worth about this many
/// times its share of E_dist. That is c_rep; the rest are shares of it.
constexpr double kVertexWorth = 3;
constexpr double kSharpPrice = 0.07;
/// Where the reduced mesh has no crease, the evidence or the user has ruled them out.
constexpr double kForbiddenPrice = 1e6;
constexpr double kLeastSwapGain = 0.01;
/// In tolerances: the root mean square error at which the worst point is near the tolerance.
constexpr double kAimedError = 0.2;

/// Shares of the vertices: removed in one round, and exchanged for better ones in one round.
constexpr double kCollapsedShare = 0.2;
constexpr double kExchangedShare = 0.08;
/// Within a tolerance, the price of a vertex guards the fit, so a round may take more.
constexpr double kShrunkShare = 0.33;
/// Small cages are quick to improve, so they get more rounds.
constexpr int kExchangeWork = 1000;
constexpr int kFewestExchanges = 3, kMostExchanges = 5;
constexpr int kMostSearchRounds = 40;
constexpr int kMostTries = 3;
constexpr int kMostLimitChecks = 24, kPatience = 4;
constexpr int kMostStarts = 4;
constexpr double kMissedWeightGain = 4;
constexpr int kFirstFits = 2;
constexpr int kLastFits = 2;
constexpr int kMostWrittenFaces = 400000;

class SurfaceOptimiser {
 public:
  SurfaceOptimiser(const TaggedMesh& reduced, const CleanScan& scan,
                   const SubdivisionOptions& options, std::span<const Vec3> pinned,
                   Progress& progress)
      : consensus_(scan, options.tolerance, reduced.mesh),
        samples_(consensus_.sample_targets()),
        options_(options),
        progress_(progress),
        outline_(reduced.mesh),
        gaps_(gap_targets(reduced.mesh, scan)),
        cage_{HalfEdgeMesh(reduced.mesh, reduced.sharp_edges)},
        rules_{.keep_allowances = !options.vertices,
               .outline = &outline_,
               .reach = kOutlineReach * options.tolerance},
        sweeps_(cage_, rules_, frozen_, progress) {
    for (const HalfEdgeId h : cage_.mesh.edges())
      has_creases_ = has_creases_ || (cage_.mesh.sharp(h) && !cage_.mesh.on_boundary(h));
    rules_.pins = Pins(cage_.mesh, outline_, pinned);
    const HalfEdgeMesh before = cage_.mesh;
    sharpen_until_untangled(cage_.mesh, kSearchLevels);
    for (const HalfEdgeId h : before.edges())
      if (!before.sharp(h) && cage_.mesh.sharp(h))
        concessions_.creases.push_back(before.midpoint(h));
    concessions_.flat_faces.assign(pinned.begin(), pinned.end());
  }

  const Concessions& concessions() const { return concessions_; }

  SurfaceRecord run() {
    choose_targets(kTargetsPerVertex * std::max(size(), options_.vertices.value_or(0)));
    round(0, [&] { fit(kFirstFits); });
    if (options_.vertices) {
      fit_to_size(*options_.vertices);
    } else if (room() > 0) {
      shrink_within_tolerance();
    } else {
      round(0.3, [&] { polish(); });
    }
    choose_targets(count(samples_));
    use_written_levels();
    wary_ = true;
    round(0.9, [&] { fit(kLastFits); });
    if (!options_.vertices) enforce_tolerance();
    return record();
  }

  /// After `run`: points that are still too far, a few for each place.
  const std::vector<Target>& missed() const { return missed_; }

 private:
  int size() const { return cage_.mesh.vertex_count(); }
  int share(double part) const { return 1 + static_cast<int>(part * size()); }
  double vertex_price() const { return kVertexWorth * energy_ / size(); }

  /// The part of the tolerance that a smaller cage may use up. Of the finest, noise takes all.
  double room() const {
    const CleanScan& scan = consensus_.scan();
    const double taken = scan.samples.fineness > 1 ? aimed_tolerance(scan, 0) : 0;
    return std::sqrt(std::max(square(options_.tolerance) - square(taken), 0.0));
  }

  void choose_targets(int wanted) {
    std::vector<Target> chosen;
    const double stride = std::max(1.0, static_cast<double>(count(samples_)) / wanted);
    for (int i = 0; i * stride < count(samples_); ++i)
      chosen.push_back(samples_[static_cast<int>(i * stride)]);
    cage_.targets.clear();
    cage_.weights.clear();
    cage_.add_targets(chosen, 1);
    cage_.add_targets(gaps_, kGapWeight);
    cage_.reanchor();
  }

  void fit(int steps) {
    for (int step = 0; step < steps; ++step) {
      progress_.check();
      cage_.reanchor();
      energy_ = fit_positions(cage_, rules_, [&](const HalfEdgeMesh& mesh) {
        Flags faulty = folded_vertices(mesh, levels_);
        // Crossings are dear to find, and most are undone at the end of each round.
        const Flags crossing = wary_ ? crossing_vertices(mesh, levels_) : Flags();
        for (int v = 0; v < count(crossing); ++v) faulty[v] += 2 * crossing[v];
        return faulty;
      });
    }
    rules_.sharp_price = (has_creases_ ? kSharpPrice : kForbiddenPrice) * vertex_price();
  }

  /// Runs `changes`. If they leave a crossing that smoothing cannot undo, they are taken back and
  /// tried again, with no moves at that place and with each fit checked for crossings.
  template <class Changes>
  void round(double done, const Changes& changes) {
    progress_.report("Optimising the control mesh", done);
    const HalfEdgeMesh before = cage_.mesh;
    for (int tries = 0; tries < kMostTries; ++tries) {
      changes();
      cage_.mesh = without_gaps(cage_.mesh);
      const std::vector<Vec3> tangles = untangle(cage_.mesh, levels_);
      if (!tangles.empty()) cage_.mesh = before;
      cage_.reanchor(levels_);
      if (tangles.empty()) break;
      frozen_.insert(frozen_.end(), tangles.begin(), tangles.end());
      wary_ = true;
    }
    if (options_.preview) options_.preview(SubdivisionSurface(record()));
  }

  void polish() {
    sweeps_.swap_and_tag(kLeastSwapGain * vertex_price());
    fit(1);
  }

  void fit_to_size(int goal) {
    for (int i = 0; i < kMostSearchRounds && size() < goal; ++i) {
      const int before = size();
      round(0.1, [&] {
        sweeps_.split(std::min(share(kCollapsedShare), goal - size()), 0);
        polish();
      });
      if (size() == before && frozen_.empty()) break;
    }
    const double start = size();
    for (int i = 0; i < kMostSearchRounds && size() > goal; ++i) {
      const int before = size();
      choose_targets(kTargetsPerVertex * size());
      round(0.1 + 0.4 * (start - size()) / (start - goal), [&] {
        sweeps_.collapse(std::min(share(kCollapsedShare), size() - goal), kInfinity);
        polish();
      });
      // A small cage cannot stay close to the reduced mesh.
      if (before - size() < share(kCollapsedShare / 2) && size() > goal) rules_.reach *= 2;
      if (size() == before && rules_.reach > 1) break;
    }
    exchange_vertices(goal);
  }

  /// Undoing a crossing can cost more than the exchanges gain, so the best cage is kept.
  void exchange_vertices(int goal) {
    const int exchanges = std::clamp<int>(kExchangeWork / size(), kFewestExchanges, kMostExchanges);
    choose_targets(kTargetsPerVertex * size());
    use_written_levels();
    HalfEdgeMesh best = cage_.mesh;
    double least = kInfinity;
    for (int i = 0; i < exchanges; ++i) {
      frozen_.clear();  // A frozen place keeps vertices that are needed elsewhere.
      round(0.5 + 0.4 * i / exchanges, [&] {
        sweeps_.split(share(kExchangedShare), 0);
        polish();
        cage_.reanchor();
        sweeps_.collapse(size() - goal, kInfinity);
        fit(1);
      });
      double squares = 0;
      for (const double distance : cage_.reanchor(levels_)) squares += square(distance);
      if (squares >= least || size() > std::max(goal, best.vertex_count())) continue;
      least = squares;
      best = cage_.mesh;
    }
    cage_.mesh = std::move(best);
  }

  void shrink_within_tolerance() {
    for (int i = 0; i < kMostSearchRounds; ++i) {
      const int before = size();
      const double aimed_energy = count(cage_.targets) * square(kAimedError * room());
      round(0.9 - 0.8 * std::pow(0.7, i), [&] {
        sweeps_.collapse(share(kShrunkShare), kVertexWorth * aimed_energy / size());
        polish();
      });
      if (before - size() < share(kShrunkShare / 3) && i > 0) break;
      choose_targets(kTargetsPerVertex * size());
    }
  }

  /// The written mesh is finer than the search's, and may cross where that did not.
  void use_written_levels() {
    const int finer = kSearchLevels + 1;
    if (levels_ == finer || (cage_.mesh.face_count() << (2 * finer)) > kMostWrittenFaces) return;
    HalfEdgeMesh mesh = cage_.mesh;
    if (!untangle(mesh, finer).empty()) return;
    cage_.mesh = std::move(mesh);
    levels_ = finer;
  }

  /// Missed points gain weight, until the fit or a new vertex finds them worth reaching. Where
  /// folds and crossings keep that from working, it ends with the cage that missed fewest.
  void enforce_tolerance() {
    rules_.keep_allowances = false;
    const double price = vertex_price();
    HalfEdgeMesh best = cage_.mesh;
    for (int check = 0, best_check = 0; check < kMostLimitChecks; ++check) {
      const TriangleTree surface(Refined(cage_.mesh, levels_).limit_mesh());
      const std::vector<Target> missed = missed_points(consensus_, surface);
      if (check == 0 || missed.size() < missed_.size() || missed.empty()) {
        best_check = check;
        best = cage_.mesh;
        missed_ = missed;
      }
      if (check - best_check == kPatience) break;
      cage_.add_targets(missed, 1);
      const std::vector<double> distances = cage_.reanchor(levels_);
      int misses = 0;
      for (int i = 0; i < count(distances); ++i) {
        if (distances[i] <= cage_.targets[i].allowance) continue;
        cage_.weights[i] *= kMissedWeightGain;
        ++misses;
      }
      if (misses == 0 || (missed.empty() && check > kMostLimitChecks / 2)) break;
      round(1 - 0.1 * std::pow(0.7, check), [&] {
        if (check > 0) {
          sweeps_.swap_and_tag(price);
          sweeps_.split(std::min(misses, share(kExchangedShare)), check < 3 ? 2 * price : 0);
        }
        fit(1);
      });
    }
    cage_.mesh = std::move(best);
  }

  SurfaceRecord record() const {
    SurfaceRecord record = record_mesh(in_walking_order(cage_.mesh).mesh);
    record.integers["levels"] = {levels_};
    return record;
  }

  Consensus consensus_;
  std::vector<Target> samples_;
  const SubdivisionOptions& options_;
  Progress& progress_;
  TriangleTree outline_;
  std::vector<Target> gaps_;
  Cage cage_;
  MoveRules rules_;
  std::vector<Vec3> frozen_;
  std::vector<Target> missed_;
  Concessions concessions_;
  Sweeps sweeps_;
  int levels_ = kSearchLevels;
  double energy_ = 0;
  bool wary_ = false;
  bool has_creases_ = false;
};

}  // namespace

std::unique_ptr<SubdivisionSurface> fit_subdivision(const TaggedMesh& reduced,
                                                    const CleanScan& scan,
                                                    const SubdivisionOptions& options,
                                                    Progress& progress) {
  // Each start keeps the reduced mesh where the ones before could not reach a point.
  std::vector<Vec3> pinned;
  SurfaceRecord best;
  Concessions concessions;
  std::size_t fewest = std::numeric_limits<std::size_t>::max();
  for (int start = 0; start < kMostStarts && fewest > 0; ++start) {
    SurfaceOptimiser optimiser(reduced, scan, options, pinned, progress);
    SurfaceRecord record = optimiser.run();
    for (const Target& target : optimiser.missed()) pinned.push_back(target.point);
    const std::size_t missed = optimiser.missed().size();
    if (missed < fewest) {
      best = std::move(record);
      concessions = optimiser.concessions();
    }
    // A rough scan's last points are counted, and not chased. Where pinning hardly helps, the
    // reduced mesh misses the points too.
    if (scan.denoised || missed >= fewest - fewest / 4) break;
    fewest = missed;
  }
  return std::make_unique<SubdivisionSurface>(std::move(best), std::move(concessions));
}

}  // namespace alphasolid
