#include "scan/denoise.h"

#include <numeric>

#include "geometry/parallel.h"
#include "scan/noise.h"

namespace alphasolid {
namespace {

/// Below this share of a fit's radius, the fit's own error is as large as the noise it removes.
constexpr double kSlightNoise = 0.04;
/// A fit that leaves more than this many times the noise straddles two sides.
constexpr double kOneSidedResidual = 1.3;
/// The width, in standard deviations, of the weight that keeps a fit to one side.
constexpr double kSideWidth = 2;
constexpr int kCandidateSites = 24;
constexpr double kFewestOnSide = 10;

constexpr int kWitnesses = 12;
/// The share of a fit's radius by which a true point may miss it, since it is only a quadric.
constexpr double kFitError = 0.08;
/// The same, for a fit that is so far off its own points that it vouches for nothing else.
constexpr double kPoorFit = 0.1;

/// The nearby fit that best explains both its own points and this site.
const LocalFit& own_side(const Site& site, const std::vector<Site>& sites,
                         const std::vector<Neighbour>& nearby) {
  const auto misfit = [&](const LocalFit& fit) {
    return square(2 * fit.residual()) + square(fit.height_over(site.position));
  };
  const LocalFit* best = &site.fit;
  for (const auto& [squared, j] : nearby)
    if (squared < square(1.2 * sites[j].support) && misfit(sites[j].fit) < misfit(*best))
      best = &sites[j].fit;
  return *best;
}

LocalFit refit_side(LocalFit fit, std::span<const Vec3> points, double noise) {
  std::vector<double> weights(points.size());
  for (int round = 0; round < 2; ++round) {
    for (int i = 0; i < count(points); ++i)
      weights[i] = std::exp(-square(fit.height_over(points[i]) / (kSideWidth * noise)) / 2);
    if (std::accumulate(weights.begin(), weights.end(), 0.0) < kFewestOnSide) break;
    fit = LocalFit(points, weights);
  }
  return fit;
}

}  // namespace

void denoise(std::vector<Site>& sites, std::span<const Vec3> points, const PointTree& tree,
             double noise) {
  const std::vector<Site> raw = sites;
  const PointTree site_tree(positions_of(raw));
  parallel_ranges(count(sites), 512, [&](int begin, int end) {
    Neighbourhood around(points, tree);
    std::vector<Neighbour> nearby;
    for (Site& site : std::span(sites).subspan(begin, end - begin)) {
      if (noise < kSlightNoise * site.support) continue;
      if (site.fit.residual() > kOneSidedResidual * noise) {
        site_tree.nearest(site.position, kCandidateSites, nearby);
        around.gather_within(site.position, site.support);
        site.fit = refit_side(own_side(site, raw, nearby), around.points(), noise);
      }
      if (std::abs(site.fit.height_over(site.position)) < kNoiseReach * noise)
        site.position = site.fit.project(site.position);
    }
  });
}

Flags hovering_points(std::span<const Vec3> points, const std::vector<Site>& sites, double noise) {
  const PointTree tree(positions_of(sites));
  Flags hovering(points.size());
  parallel_ranges(count(points), 1024, [&](int begin, int end) {
    std::vector<Neighbour> nearby;
    for (int i = begin; i < end; ++i) {
      tree.nearest(points[i], kWitnesses, nearby);
      int witnesses = 0, vouching = 0;
      for (const auto& [squared, j] : nearby) {
        const Site& site = sites[j];
        if (site.source == i || site.fit.residual() > 2 * noise + kPoorFit * site.support) continue;
        ++witnesses;
        vouching += std::abs(site.fit.height_over(points[i])) <
                    std::max((kNoiseReach - 1) * noise, kFitError * site.support + 2 * noise);
      }
      hovering[i] = witnesses >= kWitnesses / 3 && vouching < 2;
    }
  });
  return hovering;
}

}  // namespace alphasolid
