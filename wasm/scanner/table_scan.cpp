#include "scanner/table_scan.h"

#include <algorithm>

#include "geometry/numerics/random.h"
#include "scan/transform.h"
#include "scanner/range_scanner.h"

namespace alphasolid {
namespace {

/// Of the shape and its table together, as a sensor sees them on average.
constexpr double kSeenArea = 3.6;
constexpr double kMostTurn = radians(40);
constexpr double kTilt = radians(6);
constexpr double kMostNudge = 0.15;
/// A stray lies up to this far from the surface, towards the sensor.
constexpr double kMostStrayHeight = 0.3;

double lowest_height(const Shape& shape) {
  double lowest = kInfinity;
  const Scan some = virtual_scan(shape, {.points = 1000});
  for (const Vec3& point : some.points) lowest = std::min(lowest, point.z());
  return lowest;
}

}  // namespace

Scan table_scan(const Shape& shape, int views, const ScannerOptions& options) {
  Scan scan = range_scan(shape, {.views = views,
                                 .pitch = std::sqrt(kSeenArea * views / options.points),
                                 .seed = options.seed,
                                 .noise = options.noise,
                                 .standing = true,
                                 .table = lowest_height(shape)});
  Random random(options.seed);
  for (View& view : scan.views) {
    for (Vec3& point : std::span(scan.points).subspan(view.begin, view.size()))
      if (random.uniform() < options.strays)
        point += kMostStrayHeight * random.uniform() * (*view.sensor - point).normalized();
    // The others are aligned to the first, which so keeps the shape on its axes.
    if (view.begin == 0) continue;
    const Vec3 slip = random.in_cube();
    move_view(scan, view,
              Eigen::Translation3d(kMostNudge * slip.x(), kMostNudge * slip.y(), 0) *
                  Eigen::AngleAxisd(kMostTurn * slip.z(), Vec3::UnitZ()) *
                  Eigen::AngleAxisd(kTilt, Vec3(slip.y(), slip.x(), 0).normalized()));
    view.pose.setIdentity();
  }
  scale_scan(scan, options.scale);
  return scan;
}

}  // namespace alphasolid
