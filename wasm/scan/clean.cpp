#include "scan/clean.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "geometry/parallel.h"
#include "geometry/statistics.h"
#include "scan/cloud.h"
#include "scan/denoise.h"
#include "scan/facing.h"
#include "scan/local_noise.h"
#include "scan/loft.h"
#include "scan/strays.h"
#include "scan/thin.h"
#include "scan/voxels.h"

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
  explicit Cleaner(const Scan& scan) : cloud_(scan), tree_(cloud_.points()) {
    const Frame& frame = cloud_.frame();
    std::optional<Vec3> stated;
    if (count(scan.views) == 1 && scan.views[0].sensor)
      stated = frame.to_unit(*scan.views[0].sensor);
    viewpoint_ = find_viewpoint(cloud_.points(), tree_, stated, frame.to_unit(Vec3::Zero()));
  }

  const Cloud& cloud() const { return cloud_; }
  const std::vector<Site>& sites() const { return sites_; }
  const Roughness& roughness() const { return roughness_; }
  const NoiseField& noise() const { return noise_; }
  const std::optional<Viewpoint>& viewpoint() const { return viewpoint_; }
  bool denoised() const { return denoised_; }

  void keep_everything() {
    roughness_ = measure_roughness(cloud_.points(), tree_);
    noise_ = NoiseField(roughness_.noise);
    sites_ = every_site(cloud_.points(), tree_, noise_);
  }

  /// For points that are known to be good.
  void thin() {
    roughness_ = measure_roughness(cloud_.points(), tree_);
    noise_ = NoiseField(roughness_.noise);
    sites_ = choose_sites(cloud_.points(), tree_, noise_, viewpoint_);
    drop_crowded(sites_);
  }

  void clean(Progress& progress) {
    progress.report("Finding strays", 0.2);
    const int isolated =
        set_aside(viewpoint_ && viewpoint_->sensor ? flying_points(cloud_.points(), *viewpoint_)
                                                   : isolated_points(cloud_.points(), tree_));
    progress.report("Measuring spacing and noise", 0.5);
    sample();
    if (!viewpoint_ && set_aside(points_in_clumps()) > 0) sample();

    progress.report("Denoising", 0.8);
    const bool littered = isolated > std::max(2.0, kLitteredShare * count(cloud_.points()));
    if (!viewpoint_ && (littered || noise_.most() > negligible_noise()))
      if (set_aside(hovering_points(cloud_.points(), tree_, sites_)) > 0) sample();
    denoised_ = noise_.most() > negligible_noise();
    if (denoised_ && viewpoint_) {
      denoise_along_rays(sites_, cloud_.points(), tree_, *viewpoint_, negligible_noise());
    } else if (denoised_) {
      denoise(sites_, cloud_.points(), tree_, negligible_noise());
    }
    drop_crowded(sites_);
  }

 private:
  double negligible_noise() const { return kNoisyShare * roughness_.spacing; }

  void sample() {
    roughness_ = measure_roughness(cloud_.points(), tree_);
    noise_ = measure_local_noise(cloud_.points(), tree_, roughness_, viewpoint_.has_value());
    sites_ = choose_sites(cloud_.points(), tree_, noise_, viewpoint_);
  }

  int set_aside(const Flags& strays) {
    const Frame before = cloud_.frame();
    const int removed = cloud_.set_aside(strays);
    if (removed == 0) return 0;
    tree_ = PointTree(cloud_.points());
    if (viewpoint_ && viewpoint_->sensor)
      viewpoint_->sensor = cloud_.frame().to_unit(before.to_scan(*viewpoint_->sensor));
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
  NoiseField noise_;
  std::optional<Viewpoint> viewpoint_;
  std::vector<Site> sites_;
  bool denoised_ = false;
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

CleanScan result_of(const Scan& scan, const Cleaner& cleaner) {
  CleanScan result{.frame = cleaner.cloud().frame(),
                   .sources = cleaner.cloud().kept(),
                   .strays = cleaner.cloud().strays(),
                   .spacing = cleaner.roughness().spacing,
                   .noise = cleaner.roughness().noise,
                   .local_noise = cleaner.noise(),
                   .denoised = cleaner.denoised(),
                   .viewpoint = cleaner.viewpoint()};
  result.points.resize(result.sources.size());
  parallel_for(
      count(result.points),
      [&](int i) { result.points[i] = result.frame.to_unit(scan.points[result.sources[i]]); },
      16384);
  Samples& samples = result.samples;
  samples.points = positions_of(cleaner.sites());
  std::vector<int> sources;
  for (const Site& site : cleaner.sites()) {
    const double rough = std::max(site.fit.residual() - 1.3 * site.noise, 0.0) / site.support;
    samples.axes.push_back(site.fit.normal_at(site.position));
    samples.smooth.push_back(site.certain && rough < kSmoothResidual);
    samples.pitch.push_back(site.pitch);
    samples.noise.push_back(site.noise);
    sources.push_back(cleaner.cloud().source(site.source));
  }
  samples.facing = stated_facing(scan, sources, samples);
  if (result.viewpoint) {
    samples.facing.clear();
    for (const Vec3& point : samples.points)
      samples.facing.push_back(-result.viewpoint->ray(point));
  }
  samples.spacing = local_spacing(samples.points);
  samples.weights = weights_for(scan, cleaner, samples.spacing);
  return result;
}

/// For a scan whose samples come from a `surface` that was derived from it. Its points at `sources`
/// are the ones to check.
CleanScan result_of_derived(const Scan& scan, const Scan& surface, std::vector<int> sources) {
  Cleaner cleaner(surface);
  cleaner.thin();
  CleanScan result = result_of(surface, cleaner);
  result.sources = std::move(sources);
  result.points.clear();
  for (const int i : result.sources) result.points.push_back(result.frame.to_unit(scan.points[i]));
  return result;
}

CleanScan clean_voxels(const Scan& scan, const VoxelBoundary& boundary) {
  CleanScan result = result_of_derived(scan, boundary.surface, boundary.outermost);
  result.sampling = Sampling::kVoxels;
  // The true surface may be anywhere between a voxel's centre and its neighbour's. Smoothing has
  // taken out about half of that error.
  result.noise = boundary.step / std::sqrt(12.0) / result.frame.diameter;
  result.local_noise = NoiseField(result.noise);
  result.samples.noise.assign(result.samples.noise.size(), result.noise / 2);
  result.denoised = true;
  return result;
}

CleanScan clean_sections(const Scan& scan, const ContourStack& stack) {
  std::vector<int> all(scan.points.size());
  std::iota(all.begin(), all.end(), 0);
  CleanScan result = result_of_derived(scan, loft(stack), std::move(all));
  result.sampling = Sampling::kSections;
  const Roughness roughness = measure_roughness(result.points, PointTree(result.points));
  result.spacing = roughness.spacing;
  result.noise = roughness.noise;
  result.local_noise = NoiseField(result.noise);
  return result;
}

}  // namespace

CleanScan clean(const Scan& scan, const CleanOptions& options, Progress& progress) {
  progress.report("Sorting the points", 0);
  if (const std::optional<VoxelBoundary> boundary = voxel_boundary(scan))
    return clean_voxels(scan, *boundary);
  if (const auto stack = options.clean ? find_contours(scan.points) : std::nullopt)
    return clean_sections(scan, *stack);
  Cleaner cleaner(scan);
  if (options.clean) {
    cleaner.clean(progress);
  } else {
    cleaner.keep_everything();
  }
  return result_of(scan, cleaner);
}

double promised_tolerance(const CleanScan& scan, double tolerance) {
  return widened_tolerance(scan.noise, tolerance);
}

}  // namespace alphasolid
