#include "scan/sites/thin.h"

#include <algorithm>
#include "geometry/mesh.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

constexpr int kSitePoints = 20;
/// The range of reaches in a large scan, in diameters. The widest leaves about 25,000 sites.
constexpr double kWidestReach = 0.0065;
constexpr double kNarrowestReach = 0.001;
constexpr double kReachStep = 1.6;
/// A site's reach is flat if the normal turns by less than this across it, in radians,
constexpr double kFlatTurn = 0.3;
/// and the points, noise aside, are within this share of it from their fit.
/// For a finer detail than usual, the sag and the residual shrink with it.
constexpr double kFlatResidual = 0.06;
/// Closer sites than these make triangles that point anywhere.
constexpr double kReachPerNoise = 1.5;
constexpr double kReachPerPatchRadius = 0.08;
/// On scan lines a wider reach evens out the spacing along and across them.
constexpr double kReachPerLineGap = 0.2;
/// An open surface ends at its last sites, so they are dense there. The points round a site on a
/// rim centre 0.42 of their radius away from it.
constexpr double kRimReach = 0.003, kOffCentre = 0.25;
/// In radians from a sensor. The background would show between sites that are farther apart.
constexpr double kWidestAngle = 0.04;
constexpr double kCrowded = 0.7;  // In reaches.

bool is_flat(const LocalFit& fit, double reach, double noise, double detail) {
  const double finer = detail / kUsualDetail, turn = fit.curvature() * reach;
  return turn < kFlatTurn && turn * reach < finer * kFlatTurn * kWidestReach &&
         fit.residual() < finer * kFlatResidual * reach + 1.3 * noise;
}

/// Leaves in `around` at least the points within the site's reach.
Site make_site(int source, const Vec3& point, Neighbourhood& around, double noise, double widest,
               double detail) {
  const double patch = around.gather_patch(point, kSitePoints);
  const bool on_line = count(around.found()) > kSitePoints;
  const double least = std::max({kReachPerNoise * noise, std::min(widest, kNarrowestReach),
                                 (on_line ? kReachPerLineGap : kReachPerPatchRadius) * patch});
  double reach = widest;
  for (;; reach /= kReachStep) {
    const double support = std::max({patch, kRadiusPerNoise * noise, 2 * std::max(reach, least)});
    if (support > patch || count(around.found()) > kSitePoints)
      around.gather_within(point, 1.0001 * support);
    const LocalFit fit(around.points());
    const bool on_rim =
        reach > kRimReach && (fit.project(point) - fit.centre()).norm() > kOffCentre * support;
    if (reach <= least || (is_flat(fit, reach, noise, detail) && !on_rim))
      return {source,  point, std::max(reach, least),
              support, fit,   spacing_in_disc(patch, kSitePoints),
              noise};
  }
}

}  // namespace

std::vector<Site> choose_sites(std::span<const Vec3> points, const PointTree& tree,
                               const NoiseField& noise, const std::optional<Viewpoint>& viewpoint,
                               double detail, std::vector<Site> kept) {
  const double widest =
      count(points) > kSmallScan ? kWidestReach * std::sqrt(detail / kUsualDetail) : 0;
  // Each block covers only its own points, so that blocks can run side by side.
  const int block = std::max(4096, count(points) / 64);
  std::vector<std::vector<Site>> chosen(count(points) / block + 1);
  parallel_ranges(count(points), block, [&](int begin, int end) {
    Neighbourhood around(points, tree);
    Flags covered(end - begin);
    std::vector<Site>& sites = chosen[begin / block];
    const auto take = [&](const Site& site, const std::vector<Neighbour>& near) {
      sites.push_back(site);
      for (const auto& [squared, j] : near)
        if (squared < square(site.reach) && j >= begin && j < end) covered[j - begin] = true;
    };
    std::vector<Neighbour> near;
    for (auto site = std::partition_point(kept.begin(), kept.end(),
                                          [&](const Site& each) { return each.source < begin; });
         site != kept.end() && site->source < end; ++site) {
      tree.within(site->position, site->reach, near);
      take(*site, near);
    }
    const int known = count(sites);
    for (int i = begin; i < end; ++i) {
      if (covered[i - begin]) continue;
      const double limit =
          viewpoint && viewpoint->sensor ? kWidestAngle * viewpoint->depth(points[i]) : widest;
      const Site site =
          make_site(i, points[i], around, noise.at(points[i]), std::min(widest, limit), detail);
      take(site, around.found());
    }
    std::inplace_merge(sites.begin(), sites.begin() + known, sites.end(),
                       [](const Site& a, const Site& b) { return a.source < b.source; });
  });
  std::vector<Site> sites;
  for (const auto& part : chosen) sites.insert(sites.end(), part.begin(), part.end());
  return sites;
}

std::vector<Site> every_site(std::span<const Vec3> points, const PointTree& tree,
                             const NoiseField& noise) {
  std::vector<Site> sites(points.size());
  parallel_ranges(count(points), 1024, [&](int begin, int end) {
    Neighbourhood around(points, tree);
    for (int i = begin; i < end; ++i) {
      const double support = around.gather_patch(points[i], kSitePoints);
      sites[i] = {i,
                  points[i],
                  0,
                  support,
                  LocalFit(around.points()),
                  spacing_in_disc(support, kSitePoints),
                  noise.at(points[i])};
    }
  });
  return sites;
}

std::vector<Vec3> positions_of(const std::vector<Site>& sites) {
  std::vector<Vec3> positions;
  positions.reserve(sites.size());
  for (const Site& site : sites) positions.push_back(site.position);
  return positions;
}

void drop_crowded(std::vector<Site>& sites) {
  const PointTree tree(positions_of(sites));
  Flags crowded(sites.size());
  std::vector<Neighbour> found;
  int kept = 0;
  for (int i = 0; i < count(sites); ++i) {
    if (crowded[i]) continue;
    tree.within(sites[i].position, kCrowded * sites[i].reach, found);
    for (const auto& [squared, j] : found)
      if (j > i && squared < square(kCrowded * sites[j].reach)) crowded[j] = true;
    sites[kept++] = sites[i];
  }
  sites.resize(kept);
}

}  // namespace alphasolid
