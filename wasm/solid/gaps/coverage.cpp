#include "solid/gaps/coverage.h"

#include <algorithm>

#include "geometry/points/subsample.h"

namespace alphasolid {
namespace {

constexpr int kMostWitnesses = 200'000;

std::vector<Vec3> witnesses(const CleanScan& scan, const Vec3& mask) {
  std::vector<Vec3> chosen = at_most(scan.points, kMostWitnesses);
  // Voxels and sections have samples where they have no points.
  chosen.insert(chosen.end(), scan.samples.points.begin(), scan.samples.points.end());
  for (Vec3& point : chosen) point = point.cwiseProduct(mask);
  return chosen;
}

}  // namespace

Coverage::Coverage(const CleanScan& scan, bool in_plan)
    : samples_(scan.samples),
      mask_(1, 1, in_plan ? 0 : 1),
      sparser_(std::sqrt(std::max(1.0 * count(scan.points) / kMostWitnesses, 1.0))),
      tree_(witnesses(scan, mask_)) {}

double Coverage::depth(const Triangle& samples) const {
  Corners corners;
  double noise = 0;
  for (int k = 0; k < 3; ++k) {
    corners[k] = samples_.points[samples[k]].cwiseProduct(mask_);
    noise = std::max(noise, samples_.noise[samples[k]]);
  }
  Vec3 middle_of_longest;
  double longest = -1;
  for (int k = 0; k < 3; ++k) {
    const Vec3 &a = corners[k], &b = corners[(k + 1) % 3];
    if ((a - b).squaredNorm() <= longest) continue;
    longest = (a - b).squaredNorm();
    middle_of_longest = (a + b) / 2;
  }
  const double squared =
      std::max(tree_.nearest(middle_of_longest).squared_distance,
               tree_.nearest(point_at(corners, Vec3::Ones() / 3)).squared_distance);
  return std::sqrt(std::max(squared - square(2 * noise), 0.0));
}

}  // namespace alphasolid
