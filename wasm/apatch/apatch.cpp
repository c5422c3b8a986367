#include "apatch/apatch.h"

#include <algorithm>

#include "apatch/containment.h"
#include "apatch/fit.h"
#include "apatch/refine.h"
#include "geometry/crossings.h"
#include "geometry/error.h"
#include "geometry/parallel.h"
#include "measure/size.h"

namespace alphasolid {
namespace {

constexpr int kFirstSteps = 3;
/// After this many rounds the targets that are still missed are given up, so that the surface can
/// be made sound. The report says how far off they are.
constexpr int kRoundsForTargets = 24;
constexpr int kRoundsPerFullCheck = 4;
constexpr int kRoundsToMend = 32;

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

/// The faces that share a vertex with a chosen one.
Flags widened(const HalfEdgeMesh& mesh, const Flags& chosen) {
  Flags vertices(mesh.vertex_slots()), faces(mesh.face_slots());
  for (const FaceId f : mesh.faces())
    for (const int v : mesh.triangle(f)) vertices[v] |= chosen[f];
  for (const FaceId f : mesh.faces())
    for (const int v : mesh.triangle(f)) faces[f] |= vertices[v];
  return faces;
}

class PatchFitter {
 public:
  PatchFitter(const TaggedMesh& reduced, const CleanScan& scan, double tolerance)
      : scan_(scan),
        fineness_(static_cast<int>(std::min(std::ceil(1 / tolerance), 1e9))),
        net_(reduced),
        strikes_(net_.mesh.face_slots()),
        active_(strikes_.size(), true) {
    data_.stiffness.assign(strikes_.size(), 1);
    data_.area_per_target = area(reduced.mesh) / count(scan.samples.points);
    data_.tolerance = tolerance;
    const TriangleTree base(reduced.mesh);
    add_targets(sample_targets(scan, tolerance), base, net_.mesh.faces(), 1);
  }

  SurfaceRecord run(Progress& progress) {
    for (int round = 0;; ++round) {
      progress.report(round == 0 ? "Fitting patches" : "Refining patches",
                      1 - std::pow(0.75, round));
      const int steps = round == 0 ? kFirstSteps : round < kRoundsToMend ? 2 : 0;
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

 private:
  void add_targets(const std::vector<Target>& targets, const TriangleTree& tree,
                   const std::vector<FaceId>& faces, double weight) {
    const int first = count(data_.targets);
    data_.targets.insert(data_.targets.end(), targets.begin(), targets.end());
    data_.weights.resize(data_.targets.size(), weight);
    data_.faces.resize(data_.targets.size());
    parallel_ranges(count(targets), 1024, [&](int begin, int end) {
      Foot foot;
      for (int i = begin; i < end; ++i) {
        foot = tree.nearest(targets[i].point, foot.triangle);
        data_.faces[first + i] = faces[foot.triangle];
      }
    });
  }

  /// Gives the targets of the `changed` faces to the faces under their nearest patches.
  std::vector<Miss> measure_targets(const PatchMesh& patches, const TriangleTree& tree,
                                    const Flags& changed) {
    constexpr int kBlock = 512;
    std::vector<std::vector<Miss>> blocks(count(data_.targets) / kBlock + 1);
    parallel_ranges(count(data_.targets), kBlock, [&](int begin, int end) {
      Foot foot;
      for (int i = begin; i < end; ++i) {
        if (!changed[data_.faces[i]]) continue;
        foot = tree.nearest(data_.targets[i].point, foot.triangle);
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

  Findings inspect(int round) {
    const Flags changed = widened(net_.mesh, active_);
    Findings found{.faults = contain_tangent_planes(net_, changed)};
    const SimplicialHull hull(net_);
    const PatchMesh patches = tessellate(net_.mesh, hull, 1.0 / fineness_);
    const TriangleTree tree(patches.fine.mesh);
    for (const FaceId f : hull.faulty_faces()) found.faults.push_back(f);
    found.faults.insert(found.faults.end(), patches.faults.begin(), patches.faults.end());

    const Flags reshaped = widened(net_.mesh, changed);
    std::vector<int> suspects;
    for (int t = 0; t < count(patches.faces); ++t)
      if (reshaped[patches.faces[t]]) suspects.push_back(t);
    for (const int t : crossing_triangles(patches.fine.mesh, tree, suspects))
      if (found.faults.empty() || found.faults.back() != patches.faces[t])
        found.faults.push_back(patches.faces[t]);
    // Flat faces cross each other no more than the base mesh does, so the fault is the other's.
    std::erase_if(found.faults, [&](FaceId f) { return net_.is_flat(f); });
    if (round >= kRoundsForTargets) return found;

    found.misses = measure_targets(patches, tree, reshaped);
    if (round % kRoundsPerFullCheck == 1 ||
        (round > 0 && found.misses.empty() && found.faults.empty())) {
      const int first = count(data_.targets);
      add_targets(missed_points(scan_, data_.tolerance, tree), tree, patches.faces, 1);
      if (count(data_.targets) > first)
        found.misses = measure_targets(patches, tree, Flags(reshaped.size(), true));
    }
    return found;
  }

  void smooth_faint_creases() {
    Refiner refiner(net_, data_, strikes_);
    for (const FaceId f : net_.mesh.faces()) refiner.smooth_faint_creases(f, kFaintCrease);
  }

  void respond(const Findings& found, int round) {
    Refiner refiner(net_, data_, strikes_);
    for (const FaceId f : found.faults) {
      if (round >= kRoundsToMend) {
        refiner.flatten(f);
      } else {
        refiner.mend(f);
      }
    }
    for (const Miss& miss : found.misses) refiner.reach_for(miss.target, miss.foot);
    // The first round's targets were shared out by the flat mesh, so everything is fitted again.
    active_ =
        round == 0 ? Flags(net_.mesh.face_slots(), true) : widened(net_.mesh, refiner.touched());
    ensure(round < kRoundsToMend + net_.mesh.face_count(), "flat faces have sound patches");
  }

  const CleanScan& scan_;
  int fineness_;  // The tolerance's reciprocal, which a record holds exactly.
  ControlNet net_;
  FitData data_;
  std::vector<int> strikes_;
  Flags active_;
};

}  // namespace

std::unique_ptr<APatchSurface> fit_apatches(const TaggedMesh& reduced, const CleanScan& scan,
                                            const APatchOptions& options, Progress& progress) {
  return std::make_unique<APatchSurface>(
      PatchFitter(reduced, scan, options.tolerance).run(progress));
}

}  // namespace alphasolid
