#include "apatch/apatch.h"

#include <algorithm>

#include "apatch/containment.h"
#include "apatch/fit.h"
#include "apatch/refine.h"
#include "geometry/error.h"
#include "geometry/parallel.h"
#include "geometry/search/crossings.h"
#include "measure/size.h"

namespace alphasolid {
namespace {

constexpr int kFirstSteps = 3;
/// After this much effort the targets that are still missed are given up, so that the surface can
/// be made sound. The report says how far off they are. A round's effort is one if it fits every
/// face, and no less than `kLeastEffort` however few it fits.
constexpr double kEffortForTargets = 14;
constexpr double kEffortToMend = 16;
constexpr double kLeastEffort = 0.2;

constexpr int kSpareFaces = 500;
constexpr int kRoundsPerCheck = 4;
constexpr double kSettledShare = 0.4;
/// In promised tolerances: how far round a changed tile its points may find their nearest patch.
constexpr double kCheckedMargin = 2;

struct Miss {
  double excess;
  int target;
  Vec3 foot;
};

/// What a round found wrong.
struct Findings {
  std::vector<FaceId> faults;
  std::vector<Miss> misses;
};

/// The faces whose tiles come within `margin` of a chosen one's.
Flags tiles_near(const std::vector<Tile>& tiles, const Flags& chosen, double margin) {
  std::vector<Box> boxes(tiles.size());
  for (int f = 0; f < count(tiles); ++f) boxes[f] = tiles[f].box;
  const BoxTree tree(boxes);
  Flags near(tiles.size());
  std::vector<int> found;
  for (int f = 0; f < count(tiles); ++f)
    if (chosen[f] && !boxes[f].isEmpty())
      tree.overlapping(Box(boxes[f].min().array() - margin, boxes[f].max().array() + margin),
                       found);
  for (const int f : found) near[f] = true;
  return near;
}

class PatchFitter {
 public:
  PatchFitter(const TaggedMesh& reduced, const CleanScan& scan, double tolerance)
      : scan_(scan),
        fineness_(static_cast<int>(std::min(std::ceil(1 / tolerance), 1e9))),
        net_(reduced),
        tiling_(1.0 / fineness_),
        consensus_(scan, tolerance, reduced.mesh),
        points_(consensus_),
        strikes_(net_.mesh.face_slots()),
        active_(strikes_.size(), true) {
    data_.stiffness.assign(strikes_.size(), 1);
    data_.area_per_target = area(reduced.mesh) / count(scan.samples.points);
    data_.denoised = scan.denoised;
    data_.suppleness = square(scan.samples.fineness);
    data_.tolerance = tolerance;
    data_.pinned.resize(net_.singular.size());
    data_.most_faces = 2 * net_.mesh.face_count() + kSpareFaces;
    const TriangleTree base(reduced.mesh);
    add_targets(consensus_.sample_targets(), base, net_.mesh.faces());
    add_targets(gap_targets(reduced.mesh, scan), base, net_.mesh.faces());
  }

  SurfaceRecord run(Progress& progress) {
    for (int round = 0;; ++round) {
      progress.report(round == 0 ? "Fitting patches" : "Refining patches",
                      1 - std::pow(0.75, round));
      const int steps = round == 0 ? kFirstSteps : effort_ < kEffortToMend ? 2 : 0;
      for (int step = 0; step < steps; ++step) {
        fit_patches(net_, data_, active_);
        if (round == 0 && step < steps - 1) smooth_faint_creases();
        progress.check();
      }
      const Findings found = inspect(round);
      if (found.faults.empty() && found.misses.empty() && round > 0) break;
      respond(found, round);
    }
    SurfaceRecord record = net_.record();
    record.integers["fineness"] = {fineness_};
    return record;
  }

  const Concessions& concessions() const { return data_.concessions; }

 private:
  void add_targets(const std::vector<Target>& targets, const TriangleTree& tree,
                   const std::vector<FaceId>& faces) {
    const int first = count(data_.targets);
    data_.targets.insert(data_.targets.end(), targets.begin(), targets.end());
    data_.weights.resize(data_.targets.size(), 1);
    data_.faces.resize(data_.targets.size());
    parallel_ranges(count(targets), 1024, [&](int begin, int end) {
      Foot foot;
      for (int i = begin; i < end; ++i) {
        foot = tree.nearest(targets[i].point, foot.triangle);
        data_.faces[first + i] = faces[foot.triangle];
      }
    });
  }

  /// Gives the targets of the unchecked faces to the faces under their nearest patches, unless
  /// they are within the `settled` share of their allowance.
  std::vector<Miss> measure_targets(const PatchMesh& patches, const TriangleTree& tree,
                                    double settled) {
    constexpr int kBlock = 512;
    std::vector<std::vector<Miss>> blocks(count(data_.targets) / kBlock + 1);
    parallel_ranges(count(data_.targets), kBlock, [&](int begin, int end) {
      Foot foot;
      for (int i = begin; i < end; ++i) {
        if (!unchecked_[data_.faces[i]] || std::isinf(data_.targets[i].allowance)) continue;
        const double near_enough = settled * data_.targets[i].allowance;
        foot = tree.nearest(data_.targets[i].point, foot.triangle, near_enough);
        if (foot.squared_distance > square(near_enough))
          data_.faces[i] = patches.faces[foot.triangle];
        const double excess = std::sqrt(foot.squared_distance) - data_.targets[i].allowance;
        if (excess > 0) blocks[begin / kBlock].push_back({excess, i, foot.point});
      }
    });
    std::vector<Miss> misses;
    for (const auto& block : blocks) misses.insert(misses.end(), block.begin(), block.end());
    std::stable_sort(misses.begin(), misses.end(),
                     [](const Miss& a, const Miss& b) { return a.excess > b.excess; });
    return misses;
  }

  /// Brings the hull and the tiles up to date with the net, and returns the faces at fault.
  std::vector<FaceId> rebuild() {
    std::vector<FaceId> faults = contain_tangent_planes(net_, active_);
    SimplicialHull hull(net_, hull_ ? &*hull_ : nullptr);
    const Flags laid =
        tiling_.update(net_.mesh, hull, hull_ ? hull.differences_from(*hull_) : active_);
    for (Flags* pending : {&unchecked_, &stale_}) {
      pending->resize(laid.size());
      for (int f = 0; f < count(laid); ++f) (*pending)[f] |= laid[f];
    }
    for (const FaceId f : hull.faulty_faces()) faults.push_back(f);
    for (const FaceId f : net_.mesh.faces())
      if (tiling_.tiles()[f].faulty) faults.push_back(f);
    hull_ = std::move(hull);
    return faults;
  }

  Findings inspect(int round) {
    Findings found{.faults = rebuild()};
    // Flat faces cross each other no more than the base mesh does, so a fault is the other face's.
    const auto excuse_flat_faces = [&] {
      std::erase_if(found.faults, [&](FaceId f) { return net_.is_flat(f); });
    };
    excuse_flat_faces();

    // A fit that changed nothing has left its faults and misses as they were.
    for (int f = 0; f < count(active_); ++f)
      if (active_[f]) stale_[f] = unchecked_[f] = true;
    // The checks that follow are dear, and can wait while there are plain faults to mend.
    const bool due = round == 0 || round % kRoundsPerCheck == 1 || missing_;
    if (!found.faults.empty() && !due) return found;

    const bool points_due = round > 0 && (found.faults.empty() || round % kRoundsPerCheck == 1);
    const double margin =
        kCheckedMargin * widened_tolerance(scan_.local_noise.most(), data_.tolerance);
    const PatchMesh patches = join_tiles(
        net_.mesh, tiling_, tiles_near(tiling_.tiles(), points_due ? stale_ : unchecked_, margin));
    const TriangleTree tree(patches.fine.mesh);
    std::vector<int> suspects;
    for (int t = 0; t < count(patches.faces); ++t)
      if (round > 0 && unchecked_[patches.faces[t]]) suspects.push_back(t);
    for (const int t : crossing_triangles(patches.fine.mesh, tree, suspects))
      if (found.faults.empty() || found.faults.back() != patches.faces[t])
        found.faults.push_back(patches.faces[t]);
    excuse_flat_faces();

    if (effort_ < kEffortForTargets) {
      if (points_due) add_missed_points(patches, tree);
      found.misses = measure_targets(patches, tree, round == 0 ? 0 : kSettledShare);
    }
    missing_ = !found.misses.empty();
    unchecked_.assign(unchecked_.size(), false);
    return found;
  }

  void add_missed_points(const PatchMesh& patches, const TriangleTree& tree) {
    const int first = count(data_.targets);
    add_targets(points_.missed(tree, patches.faces, stale_), tree, patches.faces);
    for (int i = first; i < count(data_.targets); ++i) unchecked_[data_.faces[i]] = true;
  }

  void smooth_faint_creases() {
    Refiner refiner(net_, data_, strikes_);
    for (const FaceId f : net_.mesh.faces()) refiner.smooth_faint_creases(f, kFaintCrease);
  }

  void respond(const Findings& found, int round) {
    Refiner refiner(net_, data_, strikes_);
    for (const FaceId f : found.faults) {
      if (effort_ >= kEffortToMend) {
        refiner.flatten(f);
      } else {
        refiner.mend(f);
      }
    }
    for (const Miss& miss : found.misses) refiner.reach_for(miss.target, miss.foot);
    // The first round's targets were shared out by the flat mesh, so everything is fitted again.
    active_ =
        round == 0 ? Flags(net_.mesh.face_slots(), true) : widened(net_.mesh, refiner.touched());
    const double fitted = static_cast<double>(std::count(active_.begin(), active_.end(), 1));
    effort_ += std::max(fitted / net_.mesh.face_count(), kLeastEffort);
    ensure(effort_ < kEffortToMend + net_.mesh.face_count(), "flat faces have sound patches");
  }

  const CleanScan& scan_;
  int fineness_;  // The tolerance's reciprocal, which a record holds exactly.
  ControlNet net_;
  std::optional<SimplicialHull> hull_;
  Tiling tiling_;
  Consensus consensus_;
  PointCheck points_;
  FitData data_;
  std::vector<int> strikes_;
  Flags active_;     // The faces to fit next.
  Flags unchecked_;  // Those that have changed since crossings and targets were last checked,
  Flags stale_;      // and since all the points were.
  bool missing_ = false;
  double effort_ = 0;
};

}  // namespace

std::unique_ptr<APatchSurface> fit_apatches(const TaggedMesh& reduced, const CleanScan& scan,
                                            const APatchOptions& options, Progress& progress) {
  PatchFitter fitter(reduced, scan, options.tolerance);
  SurfaceRecord record = fitter.run(progress);
  return std::make_unique<APatchSurface>(std::move(record), fitter.concessions());
}

}  // namespace alphasolid
