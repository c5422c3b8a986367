#include "scan/detail.h"

#include <algorithm>

#include "scan/sites/denoise.h"
#include "scan/sites/samples.h"

namespace alphasolid {
namespace {

constexpr double kFinestPerNoise = 3.3;
constexpr double kFinestPerSpacing = 0.15;

}  // namespace

double finest_tolerance(const CleanScan& scan) {
  return std::max(kFinestPerNoise * scan.noise, kFinestPerSpacing * scan.spacing);
}

std::optional<double> detail_for(const CleanScan& scan, double tolerance) {
  const double detail = std::max(tolerance, finest_tolerance(scan));
  const bool thinned = count(scan.points) > kSmallScan && scan.sampling == Sampling::kSurface;
  return thinned && detail < kUsualDetail ? std::optional(detail) : std::nullopt;
}

double aimed_tolerance(const CleanScan& scan, double tolerance) {
  return detail_for(scan, tolerance) ? std::max(tolerance, kFinestPerNoise * scan.noise)
                                     : tolerance;
}

CleanScan with_detail(const Scan& scan, CleanScan measured, double tolerance, Progress& progress) {
  progress.report("Sampling the finer detail", 0);
  std::vector<Vec3> points;
  std::vector<int> sources;
  for (int i = 0; i < count(measured.points); ++i) {
    if (i > 0 && measured.points[i] == measured.points[i - 1]) continue;
    points.push_back(measured.points[i]);
    sources.push_back(measured.sources[i]);
  }
  const PointTree tree(points);
  std::vector<Site> sites =
      choose_sites(points, tree, measured.local_noise, measured.viewpoint, tolerance);
  progress.check();
  const double negligible = std::min(kNoisyShare * measured.spacing, kNoisyDetail * tolerance);
  measured.denoised = measured.local_noise.most() > negligible;
  if (measured.denoised && measured.viewpoint) {
    denoise_along_rays(sites, points, tree, *measured.viewpoint, negligible);
  } else if (measured.denoised) {
    denoise(sites, points, tree, negligible, tolerance);
  }
  drop_crowded(sites);
  std::vector<int> chosen;
  chosen.reserve(sites.size());
  for (const Site& site : sites) chosen.push_back(sources[site.source]);
  measured.samples = samples_of(sites, chosen, scan, measured);
  measured.samples.fineness = kUsualDetail / tolerance;
  return measured;
}

}  // namespace alphasolid
