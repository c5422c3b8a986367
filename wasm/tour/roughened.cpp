#include "tour/roughened.h"

#include "geometry/numerics/random.h"
#include "geometry/points/subsample.h"

namespace alphasolid {

Scan roughened(std::span<const Vec3> points, double noise) {
  constexpr int kMostPoints = 25'000;
  constexpr double kStrayReach = 0.08;   // In diameters.
  constexpr double kStraysForNoise = 3;  // Their share of the points, for a noise of one diameter.
  Scan scan{.points = at_most(points, kMostPoints)};
  for (int i = 0; i < count(scan.points); ++i) {
    // A stream each, so that more noise moves every point farther the same way.
    Random random(1, i);
    for (double& coordinate : scan.points[i]) coordinate += noise * random.gaussian();
    if (random.uniform() < kStraysForNoise * noise)
      scan.points[i] += kStrayReach * random.in_cube();
  }
  return scan;
}

}  // namespace alphasolid
