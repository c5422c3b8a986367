#include "scan/evidence.h"

#include <algorithm>
#include <utility>

namespace alphasolid {

NoiseField::NoiseField(std::span<const Vec3> places, std::vector<double> noise)
    : places_(places),
      noise_(std::move(noise)),
      least_(*std::min_element(noise_.begin(), noise_.end())),
      most_(*std::max_element(noise_.begin(), noise_.end())) {}

double widened_tolerance(double noise, double tolerance) {
  // The widening sets in once the noise leaves the fit less than two deviations of room.
  const double shortfall = (kNoiseReach + 2) * noise - tolerance;
  return tolerance + std::clamp(3 * shortfall, 0.0, kNoiseReach * noise);
}

ToleranceCheck check_tolerance(std::span<const Vec3> points, std::span<const float> distances,
                               const NoiseField& noise, double tolerance) {
  ToleranceCheck check{.widest = widened_tolerance(noise.least(), tolerance)};
  for (int i = 0; i < count(points); ++i) {
    const float distance = std::abs(distances[i]);
    if (distance <= static_cast<float>(tolerance)) continue;
    const double own = widened_tolerance(noise.at(points[i]), tolerance);
    if (distance > static_cast<float>(own)) {
      check.outside.push_back(i);
    } else {
      ++check.widened;
      check.widest = std::max(check.widest, own);
    }
  }
  return check;
}

}  // namespace alphasolid
