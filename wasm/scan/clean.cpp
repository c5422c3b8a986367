#include "scan/clean.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "geometry/parallel.h"
#include "scan/cloud.h"
#include "scan/noise/local_noise.h"
#include "scan/sampling/loft.h"
#include "scan/sampling/voxels.h"
#include "scan/sites/denoise.h"
#include "scan/sites/samples.h"
#include "scan/sites/strays.h"
#include "scan/sites/thin.h"

namespace alphasolid {
namespace {

/// Where this share of the points is isolated, more strays are sure to hide near the surface.
constexpr double kLitteredShare = 2e-4;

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
    if (!viewpoint_) sample_without(points_in_clumps());

    progress.report("Denoising", 0.8);
    const bool littered = isolated > std::max(2.0, kLitteredShare * count(cloud_.points()));
    if (!viewpoint_ && (littered || noise_.most() > negligible_noise()))
      sample_without(hovering_points(cloud_.points(), tree_, sites_));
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

  /// Of the `earlier` sites, it keeps those whose noise is still about the same.
  void sample(std::vector<Site> earlier = {}) {
    constexpr double kSameNoise = 0.1;
    roughness_ = measure_roughness(cloud_.points(), tree_);
    noise_ = measure_local_noise(cloud_.points(), tree_, roughness_, viewpoint_.has_value());
    std::erase_if(earlier, [&](const Site& site) {
      return std::abs(noise_.at(site.position) - site.noise) > kSameNoise * site.noise;
    });
    sites_ =
        choose_sites(cloud_.points(), tree_, noise_, viewpoint_, kUsualDetail, std::move(earlier));
  }

  void sample_without(const Flags& strays) {
    std::vector<Vec3> gone;
    std::vector<int> numbers(strays.size());
    for (int i = 0; i < count(strays); ++i) {
      numbers[i] = i - count(gone);
      if (strays[i]) gone.push_back(cloud_.points()[i]);
    }
    if (gone.empty()) return;
    const PointTree near(gone);
    std::erase_if(sites_, [&](const Site& site) {
      return near.nearest(site.position).squared_distance <= square(site.support);
    });
    for (Site& site : sites_) site.source = numbers[site.source];
    const double diameter = cloud_.frame().diameter;
    set_aside(strays);
    sample(cloud_.frame().diameter == diameter ? std::move(sites_) : std::vector<Site>());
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
  std::vector<int> sources;
  for (const Site& site : cleaner.sites()) sources.push_back(cleaner.cloud().source(site.source));
  result.samples = samples_of(cleaner.sites(), sources, scan, result);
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
