#include "scan/noise/roughness.h"

#include "geometry/error.h"
#include "geometry/numerics/statistics.h"
#include "geometry/parallel.h"
#include "geometry/points/local_fit.h"

namespace alphasolid {
namespace {

constexpr int kNoiseProbes = 400;
constexpr int kProbePoints = 16;
constexpr double kScaleGrowth = 1.3;
/// In diameters. Points that are still a blur at this radius fill a volume.
constexpr double kWidestProbe = 0.15;
/// A fit that is too small for the noise sees only part of it, and sees more when it grows.
constexpr double kLevelledOff = 1.15;
/// With fewer points, a coarse sample of a surface cannot be told from a volume.
constexpr int kFewestForVolume = 500;

constexpr double kCalmShare = 0.12;
/// Pure noise has its median within this factor of that quantile, even in the smallest fit.
constexpr double kCalmMargin = 1.5;

struct Ball {
  Vec3 centre;
  double radius;
};

struct Scale {
  double residual;
  double radius;
  double spacing;
};

Scale measure_at(std::span<const Vec3> points, const PointTree& tree,
                 const std::vector<Ball>& probes, double factor) {
  std::vector<double> residuals(probes.size()), radii(probes.size()), spacings(probes.size());
  parallel_ranges(count(probes), 16, [&](int begin, int end) {
    Neighbourhood around(points, tree);
    for (int i = begin; i < end; ++i) {
      radii[i] = factor * probes[i].radius;
      around.gather_within(probes[i].centre, radii[i]);
      residuals[i] = LocalFit(around.points()).residual();
      spacings[i] = spacing_in_disc(radii[i], count(around.found()));
    }
  });
  // On a coarse scan most neighbourhoods straddle an edge, and only the calmest show the noise.
  const double calm = kCalmMargin * quantile(residuals, kCalmShare);
  return {std::min(median(residuals), calm), median(radii), median(spacings)};
}

}  // namespace

Roughness measure_roughness(std::span<const Vec3> points, const PointTree& tree) {
  std::vector<Ball> probes;
  Neighbourhood around(points, tree);
  for (int i = 0; i < count(points); i += 1 + count(points) / kNoiseProbes)
    probes.push_back({points[i], 1.0001 * around.gather_patch(points[i], kProbePoints)});

  const Scale finest = measure_at(points, tree, probes, 1);
  if (count(points) < kFewestForVolume) return {finest.spacing, 0};
  Scale scale = finest;
  double factor = 1;
  while (kRadiusPerNoise * scale.residual > scale.radius) {
    if (scale.radius > kWidestProbe)
      throw InputError(
          "These points fill a volume: they lie neither on a surface nor on a grid of voxels. "
          "Export "
          "only the points on the object's surface, or the centres of a segmentation's voxels.");
    scale = measure_at(points, tree, probes, factor *= kScaleGrowth);
  }
  const Scale wider = measure_at(points, tree, probes, factor * kScaleGrowth);
  return {scale.spacing,
          wider.residual < kLevelledOff * scale.residual ? wider.residual : scale.residual};
}

}  // namespace alphasolid
