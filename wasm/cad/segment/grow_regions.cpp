#include "cad/segment/grow_regions.h"

#include <algorithm>
#include <utility>

namespace alphasolid::cad {
namespace {

constexpr int kSeedPoints = 24, kNarrowSeedPoints = 9;
constexpr int kGrowthPoints = 300;
/// The mean cost of a point, in a seed that lies on one face.
constexpr double kSeedCost = 1.7;
/// Of the angle between a vertex's normal and its surface's. A plane would otherwise run on in a
/// line across every face that it cuts.
constexpr double kLeastCosine = 0.6;
constexpr int kPointsPerParameter = 3;
constexpr int kMostKinds = 4;

class Grower {
 public:
  explicit Grower(Segmentation& segmentation)
      : found_(segmentation), mesh_(*segmentation.mesh), visits_(mesh_.size()) {}

  void run(const Progress& progress) {
    Vertices seeds;
    for (int v = 0; v < mesh_.size(); ++v)
      if (is_free(v) && !mesh_.points(v).empty()) seeds.push_back(v);
    std::stable_sort(seeds.begin(), seeds.end(),
                     [&](int a, int b) { return mesh_.flatness(a) > mesh_.flatness(b); });
    Flags tried(mesh_.size());
    for (const int seed : seeds) {
      if (tried[seed] || !is_free(seed)) continue;
      progress.check();
      for (const int other : mesh_.neighbours(seed)) tried[other] = 1;
      if (!start_at(seed) || !develop()) continue;
      for (const int v : region_) found_.labels[v] = count(found_.surfaces);
      found_.surfaces.push_back(best_);
    }
  }

 private:
  bool is_free(int vertex) const { return found_.labels[vertex] == kFree; }

  /// Spreads from the region's vertices to the free ones that are `wanted`, until it has `most`
  /// points. It may step over one vertex of another face, as a narrow face's vertices have gaps.
  template <class Wanted>
  int spread(int most, const Wanted& wanted) {
    ++visit_;
    int points = 0;
    const auto offer = [&](int v) {
      if (!is_free(v) || std::exchange(visits_[v], visit_) == visit_ || !wanted(v)) return;
      region_.push_back(v);
      points += count(mesh_.points(v));
    };
    for (const int v : std::exchange(region_, {})) offer(v);
    for (int near = 0, far = 0; far < count(region_) && points < most;) {
      if (near < count(region_)) {
        for (const int v : mesh_.neighbours(region_[near++])) offer(v);
        continue;
      }
      for (const int taken : mesh_.neighbours(region_[far++]))
        if (!is_free(taken))
          for (const int v : mesh_.neighbours(taken)) offer(v);
    }
    return points;
  }

  bool suits(const Patch& patch) const {
    return misfit(best_.surface, patch.points, found_.noise) < kSeedCost * count(patch.points);
  }

  bool start_at(int seed) {
    for (const int points : {kSeedPoints, kNarrowSeedPoints}) {
      region_ = {seed};
      if (spread(points, [&](int v) { return mesh_.normal(v).dot(mesh_.normal(seed)) > 0; }) <
          points)
        continue;
      const Patch patch = found_.patch_of(region_, kGrowthPoints);
      best_ = fit_plane(patch, found_.noise);
      if (suits(patch)) return true;
      if (points == kNarrowSeedPoints) break;
      best_ = recognise(patch, found_.noise, found_.neighbours_of(region_, kFree));
      if (suits(patch)) return true;
    }
    return false;
  }

  bool has_enough(int points) const {
    return points >= kPointsPerParameter * freedoms(best_.surface.kind, Held::kNothing).sum();
  }

  /// A fit holds only a little way beyond its points, so the region trebles at most between fits.
  bool grow() {
    const auto fits = [&](int v) {
      return found_.cost(v, best_.surface) < found_.free_cost(v) &&
             best_.surface.offset(mesh_.position(v)).normal.dot(mesh_.normal(v)) > kLeastCosine;
    };
    for (int before = spread(0, fits);;) {
      const int points = spread(3 * before, fits);
      if (!has_enough(points)) return false;
      const std::optional<Candidate> next =
          refit(best_, found_.patch_of(region_, kGrowthPoints), found_.noise);
      if (!next) return true;
      best_ = *next;
      if (points <= before + before / 30) return true;
      before = points;
    }
  }

  bool develop() {
    for (int round = 1; grow(); ++round) {
      if (round == kMostKinds) return true;
      const Patch patch = found_.patch_of(region_, kGrowthPoints);
      const Candidate rival = recognise(patch, found_.noise, found_.neighbours_of(region_, kFree));
      if (rival.cost > best_.cost - 1) return true;
      best_ = rival;
    }
    return false;
  }

  Segmentation& found_;
  const ScanMesh& mesh_;
  Vertices region_;
  Candidate best_;
  std::vector<int> visits_;
  int visit_ = 0;
};

}  // namespace

void grow_regions(Segmentation& segmentation, const Progress& progress) {
  Grower(segmentation).run(progress);
}

}  // namespace alphasolid::cad
