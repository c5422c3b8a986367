#pragma once

#include <functional>
#include <string>

#include "geometry/numerics/random.h"
#include "scan/transform.h"

namespace alphasolid {

using SignedDistanceTo = std::function<double(const Vec3&)>;

/// Adds what a scanner with parallel rays sees of a solid from far off in a direction, with noise
/// along the rays. They fill a disc round the origin.
inline void add_range_view(Scan& scan, const SignedDistanceTo& distance, const Vec3& from,
                           double pitch, double radius = 1.5) {
  constexpr double kNoise = 0.001, kHit = 1e-5, kGrazing = 0.3;
  const Vec3 ray = -from.normalized(), u = ray.unitOrthogonal(), v = ray.cross(u);
  Random random(scan.views.size());
  View view{.name = "view " + std::to_string(scan.views.size()), .begin = scan.points.size()};
  const auto side = static_cast<int>(radius / pitch);
  for (int i = -side; i <= side; ++i)
    for (int j = -side; j <= side; ++j) {
      Vec3 point = pitch * (i * u + j * v) - 3 * radius * ray;
      double gap = 1;
      for (int step = 0; step < 100 && gap > kHit && point.norm() < 4 * radius; ++step)
        point += (gap = distance(point)) * ray;
      if (gap <= kHit && point.norm() < radius && distance(point - 1e-3 * ray) > kGrazing * 1e-3)
        scan.points.push_back(point + kNoise * random.gaussian() * ray);
    }
  view.end = scan.points.size();
  scan.views.push_back(view);
}

/// The `k`th of directions that are spread evenly from the top down to this height.
inline Vec3 spread_direction(int k, int directions, double lowest = -1) {
  const double z = 1 - (1 - lowest) * (k + 0.5) / directions, turn = 2.399963229728653 * k;
  return {std::sqrt(1 - z * z) * std::cos(turn), std::sqrt(1 - z * z) * std::sin(turn), z};
}

/// Moves each view but the first at random: by radians, and by the solid's size, if `reach` is 1.
inline void scatter_views(Scan& scan, double reach, std::uint64_t seed) {
  Random random(seed);
  for (std::size_t v = 1; v < scan.views.size(); ++v) {
    const Vec3 shift = reach * random.in_cube(), axis = random.in_cube().normalized();
    move_view(scan, scan.views[v],
              Eigen::Translation3d(shift) * Eigen::AngleAxisd(3 * reach * random.uniform(), axis));
  }
}

}  // namespace alphasolid
