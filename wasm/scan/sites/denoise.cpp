#include "scan/sites/denoise.h"

#include <numeric>
#include <optional>

#include "geometry/parallel.h"

namespace alphasolid {
namespace {

/// A fit straddles two sides if it leaves more than the noise, by more than the error in measuring
/// the noise and more than this many standard deviations of chance.
constexpr double kNoiseError = 1.05;
constexpr double kChanceDeviations = 2.2;
/// Where the surface is smooth that far, a wider fit averages more noise away.
constexpr double kWiderSupport = 1.5;
constexpr int kEnoughToAverage = 100;
/// The width, in standard deviations, of the weight that keeps a fit to one side.
constexpr double kSideWidth = 3.5;
constexpr int kCandidateSites = 16, kMostVoters = 80;
constexpr double kFewestOnSide = 10;

constexpr int kWitnesses = 12;
constexpr int kCompany = 17;
/// The share of a fit's radius by which a true point may miss it, since it is only a quadric.
constexpr double kFitError = 0.08;
/// The same, for a fit that is so far off its own points that it vouches for nothing else.
constexpr double kPoorFit = 0.1;
/// In fit radii: a random sample almost never has its nearest two points as far away as this.
constexpr double kApart = 0.75;

/// One on the side, and zero from a few deviations off it.
double side_weight(double height, double noise) {
  return square(std::max(1 - square(height * (1 / (kSideWidth * noise))), 0.0));
}

/// The fit to those points that are near `guess`, raised by `lift`. Nothing, if they are too few.
std::optional<LocalFit> fit_side(const LocalFit& guess, double lift, std::span<const Vec3> points,
                                 double noise) {
  std::vector<double> weights(points.size());
  for (int i = 0; i < count(points); ++i)
    weights[i] = side_weight(guess.height_over(points[i]) - lift, noise);
  if (std::accumulate(weights.begin(), weights.end(), 0.0) < kFewestOnSide) return std::nullopt;
  return LocalFit(points, weights);
}

/// Of the fits nearby, each lifted to pass by the site, the one that the most points agree with,
/// fitted again to those points alone. Nothing, if they are too few.
std::optional<LocalFit> own_side(const Site& site, const std::vector<Site>& sites,
                                 const std::vector<Neighbour>& nearby,
                                 std::span<const Vec3> points) {
  const int stride = 1 + count(points) / kMostVoters;
  const LocalFit* best = &site.fit;
  double most = 0, best_lift = 0;
  for (const Neighbour& other : nearby) {
    const LocalFit& fit = sites[other.index].fit;
    const double height = fit.height_over(site.position);
    const double lift = height - std::clamp(height, -site.noise, site.noise);
    double agreeing = 0;
    for (int i = 0; i < count(points); i += stride)
      agreeing += side_weight(fit.height_over(points[i]) - lift, site.noise);
    if (agreeing > most) std::tie(most, best, best_lift) = std::tuple(agreeing, &fit, lift);
  }
  const std::optional<LocalFit> first = fit_side(*best, best_lift, points, site.noise);
  return first ? fit_side(*first, 0, points, site.noise) : std::nullopt;
}

bool is_one_sided(const LocalFit& fit, double noise) {
  const double freedom = std::max(fit.weight() - 6, 1.0);
  return fit.residual() < noise * (kNoiseError + kChanceDeviations / std::sqrt(2 * freedom));
}

/// How far the points right by the site lie over its fit: the detail that a quadric is too stiff to
/// follow.
double relief_at(const Site& site, Neighbourhood& around) {
  // A wider mean would round the shallow edges.
  constexpr double kPitches = 1.4, kReaches = 0.8;
  const double radius = std::max(kPitches * site.pitch, kReaches * site.reach);
  around.gather_within(site.position, radius);
  double sum = 0, weights = 0;
  const double own = site.fit.height_over(site.position);
  for (const Vec3& point : around.points()) {
    const double height = site.fit.height_over(point);
    // The site's own point has noise too.
    const double weight = square(1 - (point - site.position).squaredNorm() / square(radius)) *
                          side_weight(height - own, 2 * site.noise);
    sum += weight * height;
    weights += weight;
  }
  return weights > 0 ? sum / weights : 0;
}

bool lies_on(const Site& site, const Vec3& point, int index) {
  return site.source != index && (point - site.position).norm() < site.support / 2 &&
         std::abs(site.fit.height_over(point)) <
             3 * site.noise + std::min(site.fit.residual(), kFitError * site.support);
}

/// Tests a point against its neighbours alone, since it bends the fits that it is part of. A stray
/// in the plane of a face, but past its edge, lies on their fit but has no company.
bool stands_apart(const Vec3& point, Neighbourhood& around, double support, double noise) {
  const double radius = around.gather_nearest(point, kCompany);
  if (count(around.found()) < kCompany) return false;
  if (around.found()[2].squared_distance > square(kApart * support)) return true;
  const LocalFit others(std::span(around.points()).subspan(1));
  return std::abs(others.height_over(point)) >
         kNoiseReach * std::max(noise, others.residual()) + kFitError * radius;
}

}  // namespace

void denoise(std::vector<Site>& sites, std::span<const Vec3> points, const PointTree& tree,
             double least_noise, double detail) {
  const std::vector<Site> raw = sites;
  const PointTree site_tree(positions_of(raw));
  Flags unsupported(sites.size());
  parallel_ranges(count(sites), 512, [&](int begin, int end) {
    Neighbourhood around(points, tree);
    std::vector<Neighbour> nearby;
    for (int i = begin; i < end; ++i) {
      Site& site = sites[i];
      if (site.noise <= least_noise) continue;
      const bool roughens = site.noise > kNoisyShare * site.reach;
      const bool matters = roughens || site.noise > kNoisyDetail * detail;
      const bool one_sided = is_one_sided(site.fit, site.noise);
      if (!matters && !one_sided) continue;
      if (!one_sided) {
        around.gather_within(site.position, kWiderSupport * site.support);
        site_tree.nearest(site.position, kCandidateSites, nearby);
        const std::optional<LocalFit> side = own_side(site, raw, nearby, around.points());
        unsupported[i] = !side;
        if (!side) continue;
        site.fit = *side;
        site.certain = false;
      } else if (matters && (roughens || site.fit.weight() < kEnoughToAverage)) {
        around.gather_within(site.position, kWiderSupport * site.support);
        const LocalFit wide(around.points());
        site.certain = is_one_sided(wide, site.noise);
        if (site.certain) site.fit = wide;
      }
      unsupported[i] = std::abs(site.fit.height_over(site.position)) > kNoiseReach * site.noise;
      if (unsupported[i]) continue;
      const double relief = detail < kUsualDetail ? relief_at(site, around) : 0;
      site.position = site.fit.project(site.position, relief);
    }
  });
  int kept = 0;
  for (int i = 0; i < count(sites); ++i)
    if (!unsupported[i]) sites[kept++] = sites[i];
  sites.resize(kept);
}

void denoise_along_rays(std::vector<Site>& sites, std::span<const Vec3> points,
                        const PointTree& tree, const Viewpoint& viewpoint, double least_noise) {
  constexpr int kSteps = 2;
  parallel_ranges(count(sites), 512, [&](int begin, int end) {
    Neighbourhood around(points, tree);
    for (Site& site : std::span(sites).subspan(begin, end - begin)) {
      if (site.noise <= least_noise) continue;
      const double radius = site.support;
      const Vec3 raw = site.position;
      // A ball round a point that is far off holds too much of its own side, so it is centred anew.
      for (int step = 0; step < kSteps; ++step) {
        around.gather_within(site.position, radius);
        if (count(around.points()) < kFewestOnSide) break;
        const LocalFit fit(around.points(), viewpoint.ray(raw));
        if (std::abs(fit.height_over(raw)) > kNoiseReach * site.noise) break;
        site.fit = fit;
        site.position = fit.project(raw);
      }
    }
  });
}

Flags hovering_points(std::span<const Vec3> points, const PointTree& tree,
                      const std::vector<Site>& sites) {
  const PointTree site_tree(positions_of(sites));
  Flags hovering(points.size());
  parallel_ranges(count(points), 1024, [&](int begin, int end) {
    Neighbourhood around(points, tree);
    std::vector<Neighbour> nearby;
    for (int i = begin; i < end; ++i) {
      // Most points lie on one of the fits that were near to those before, which saves the search.
      if (std::any_of(nearby.begin(), nearby.end(), [&](const Neighbour& site) {
            return lies_on(sites[site.index], points[i], i);
          }))
        continue;
      site_tree.nearest(points[i], kWitnesses, nearby);
      const double noise = sites[nearby[0].index].noise;
      int witnesses = 0, vouching = 0;
      double support = 0;
      for (const auto& [squared, j] : nearby) {
        const Site& site = sites[j];
        support += site.support / count(nearby);
        if (site.source == i || site.fit.residual() > 2 * noise + kPoorFit * site.support) continue;
        ++witnesses;
        vouching += std::abs(site.fit.height_over(points[i])) <
                    std::max((kNoiseReach - 1) * noise,
                             kFitError * site.support + 2.5 * site.fit.residual());
      }
      hovering[i] =
          (witnesses >= kWitnesses / 3 && vouching < 2) ||
          (sites[nearby[0].index].source == i && stands_apart(points[i], around, support, noise));
    }
  });
  return hovering;
}

}  // namespace alphasolid
