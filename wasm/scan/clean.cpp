#include "scan/clean.h"

#include <algorithm>
#include <optional>

#include "geometry/parallel.h"
#include "geometry/statistics.h"
#include "scan/cloud.h"
#include "scan/denoise.h"
#include "scan/noise.h"
#include "scan/strays.h"
#include "scan/thin.h"

namespace alphasolid {
namespace {

/// Where this share of the points is isolated, more strays are sure to hide near the surface.
constexpr double kLitteredShare = 2e-4;
/// Noise past this share of the spacing is more than a local fit's own error, and worth removing.
constexpr double kNoisyShare = 0.08;
/// Of a fit's radius, beyond the noise. A right-angled edge leaves about 0.07.
constexpr double kSmoothResidual = 0.025;
constexpr int kSpacingPoints = 14;
/// A scan has several resolutions if its sparse tenth is this much coarser than its dense tenth.
constexpr double kSeveralResolutions = 2.5;
constexpr double kWeightRadius = 0.3;  // In spacings: small enough to hide almost no point.

/// The cloud with its tree and its sites, kept in step as strays are set aside.
class Cleaner {
 public:
  explicit Cleaner(const Scan& scan) : cloud_(scan), tree_(cloud_.points()) {}

  const Cloud& cloud() const { return cloud_; }
  const std::vector<Site>& sites() const { return sites_; }
  const Roughness& roughness() const { return roughness_; }

  void keep_everything() {
    roughness_ = measure_roughness(cloud_.points(), tree_);
    sites_ = every_site(cloud_.points(), tree_);
  }

  void clean(Progress& progress) {
    progress.report("Finding strays", 0.2);
    const int isolated = set_aside(isolated_points(cloud_.points(), tree_));
    progress.report("Measuring spacing and noise", 0.5);
    sample();
    if (set_aside(points_in_clumps()) > 0) sample();

    progress.report("Denoising", 0.8);
    const bool littered = isolated > std::max(2.0, kLitteredShare * count(cloud_.points()));
    const bool noisy = roughness_.noise > kNoisyShare * roughness_.spacing;
    if (littered || noisy)
      if (set_aside(hovering_points(cloud_.points(), tree_, sites_, roughness_.noise)) > 0)
        sample();
    if (noisy) denoise(sites_, cloud_.points(), tree_, roughness_.noise);
    drop_crowded(sites_);
  }

 private:
  void sample() {
    roughness_ = measure_roughness(cloud_.points(), tree_);
    sites_ = choose_sites(cloud_.points(), tree_, roughness_.noise);
  }

  int set_aside(const Flags& strays) {
    const int removed = cloud_.set_aside(strays);
    if (removed > 0) tree_ = PointTree(cloud_.points());
    return removed;
  }

  Flags points_in_clumps() const {
    const std::vector<Vec3> positions = positions_of(sites_);
    const Flags floating = floating_clumps(positions);
    Flags strays(cloud_.points().size());
    if (std::find(floating.begin(), floating.end(), 1) == floating.end()) return strays;
    const PointTree sites(positions);
    parallel_for(count(strays),
                 [&](int i) { strays[i] = floating[sites.nearest(cloud_.points()[i]).index]; });
    return strays;
  }

  Cloud cloud_;
  PointTree tree_;
  Roughness roughness_{};
  std::vector<Site> sites_;
};

std::vector<double> local_spacing(const std::vector<Vec3>& points) {
  const PointTree tree(points);
  std::vector<double> spacing(points.size());
  parallel_ranges(count(points), 1024, [&](int begin, int end) {
    std::vector<Neighbour> found;
    for (int i = begin; i < end; ++i) {
      tree.nearest(points[i], kSpacingPoints, found);
      spacing[i] = spacing_in_disc(std::sqrt(found.back().squared_distance), count(found) - 1);
    }
  });
  return spacing;
}

/// From the scan's `weight` field, or from the spacing where that varies (1997, figure 18).
std::vector<double> weights_for(const Scan& scan, const Cleaner& cleaner,
                                const std::vector<double>& spacing) {
  const auto given = std::find_if(scan.fields.begin(), scan.fields.end(),
                                  [](const Field& field) { return field.name == "weight"; });
  std::vector<double> weights;
  if (given != scan.fields.end()) {
    for (int i = 0; i < count(spacing); ++i) {
      const double weight = given->values[cleaner.cloud().source(cleaner.sites()[i].source)] /
                            square(cleaner.cloud().frame().diameter);
      // A ball wider than the spacing would hide its neighbours.
      weights.push_back(weight > 0 ? std::min(weight, square(spacing[i])) : 0);
    }
  } else if (quantile(spacing, 0.9) > kSeveralResolutions * quantile(spacing, 0.1)) {
    for (const double local : spacing) weights.push_back(square(kWeightRadius * local));
  }
  return weights;
}

}  // namespace

CleanScan clean(const Scan& scan, const CleanOptions& options, Progress& progress) {
  progress.report("Sorting the points", 0);
  Cleaner cleaner(scan);
  if (options.clean) {
    cleaner.clean(progress);
  } else {
    cleaner.keep_everything();
  }

  CleanScan result{.frame = cleaner.cloud().frame(),
                   .sources = cleaner.cloud().kept(),
                   .strays = cleaner.cloud().strays(),
                   .spacing = cleaner.roughness().spacing,
                   .noise = cleaner.roughness().noise};
  result.points.resize(result.sources.size());
  parallel_for(
      count(result.points),
      [&](int i) { result.points[i] = result.frame.to_unit(scan.points[result.sources[i]]); },
      16384);
  Samples& samples = result.samples;
  samples.points = positions_of(cleaner.sites());
  for (const Site& site : cleaner.sites()) {
    const double rough = std::max(site.fit.residual() - 1.3 * result.noise, 0.0) / site.support;
    samples.axes.push_back(site.fit.normal_at(site.position));
    samples.smooth.push_back(site.certain && rough < kSmoothResidual);
  }
  samples.spacing = local_spacing(samples.points);
  samples.weights = weights_for(scan, cleaner, samples.spacing);
  return result;
}

double promised_tolerance(const CleanScan& scan, double tolerance) {
  // The widening sets in once the noise leaves the fit less than two deviations of room.
  const double shortfall = (kNoiseReach + 2) * scan.noise - tolerance;
  return tolerance + std::clamp(3 * shortfall, 0.0, kNoiseReach * scan.noise);
}

}  // namespace alphasolid
