#include "scan/sites/samples.h"

#include <algorithm>

#include "geometry/numerics/statistics.h"
#include "geometry/parallel.h"
#include "scan/sampling/facing.h"

namespace alphasolid {
namespace {

/// Of a fit's radius, beyond the noise. A right-angled edge leaves about 0.07.
constexpr double kSmoothResidual = 0.025;
constexpr int kSpacingPoints = 14;
/// A scan has several resolutions if its sparse tenth is this much coarser than its dense tenth.
constexpr double kSeveralResolutions = 2.5;
constexpr double kWeightRadius = 0.3;  // In spacings: small enough to hide almost no point.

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
std::vector<double> weights_for(const Scan& scan, std::span<const int> sources, const Frame& frame,
                                const std::vector<double>& spacing) {
  const auto given = std::find_if(scan.fields.begin(), scan.fields.end(),
                                  [](const Field& field) { return field.name == "weight"; });
  std::vector<double> weights;
  if (given != scan.fields.end()) {
    for (int i = 0; i < count(spacing); ++i) {
      const double weight = given->values[sources[i]] / square(frame.diameter);
      // A ball wider than the spacing would hide its neighbours.
      weights.push_back(weight > 0 ? std::min(weight, square(spacing[i])) : 0);
    }
  } else if (quantile(spacing, 0.9) > kSeveralResolutions * quantile(spacing, 0.1)) {
    for (const double local : spacing) weights.push_back(square(kWeightRadius * local));
  }
  return weights;
}

}  // namespace

Samples samples_of(const std::vector<Site>& sites, std::span<const int> sources, const Scan& scan,
                   const CleanScan& measured) {
  Samples samples{.points = positions_of(sites)};
  for (const Site& site : sites) {
    const double rough = std::max(site.fit.residual() - 1.3 * site.noise, 0.0) / site.support;
    samples.axes.push_back(site.fit.normal_at(site.position));
    samples.smooth.push_back(site.certain && rough < kSmoothResidual);
    samples.pitch.push_back(site.pitch);
    samples.noise.push_back(site.noise);
  }
  if (measured.viewpoint) {
    for (const Vec3& point : samples.points)
      samples.facing.push_back(-measured.viewpoint->ray(point));
  } else {
    samples.facing = stated_facing(scan, sources, samples);
  }
  samples.spacing = local_spacing(samples.points);
  samples.weights = weights_for(scan, sources, measured.frame, samples.spacing);
  return samples;
}

}  // namespace alphasolid
