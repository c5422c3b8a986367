#pragma once

#include <span>
#include <vector>

#include "geometry/search/point_tree.h"

// What the points are worth: how far each may be from the truth, and what is promised to it.

namespace alphasolid {

/// A neighbourhood shows its surface once its radius is this many times the noise.
constexpr double kRadiusPerNoise = 5;
/// Gaussian noise goes past this many standard deviations less than once in a million points.
constexpr double kNoiseReach = 5;

/// The standard deviation of the points across their surface, from place to place.
class NoiseField {
 public:
  /// The same everywhere.
  explicit NoiseField(double noise = 0) : least_(noise), most_(noise) {}
  /// That of the nearest of the `places`, of which there is at least one.
  NoiseField(std::span<const Vec3> places, std::vector<double> noise);

  double at(const Vec3& point) const {
    return least_ == most_ ? least_ : noise_[places_.nearest(point).index];
  }
  double least() const { return least_; }
  double most() const { return most_; }

 private:
  PointTree places_{{}};
  std::vector<double> noise_;
  double least_, most_;
};

/// How far a raw point with this `noise` may lie from a surface that was fitted to `tolerance`: the
/// tolerance itself, widened only where the noise leaves no room inside it.
double widened_tolerance(double noise, double tolerance);

/// The final check: which points are farther from a result than their own widened tolerance.
struct ToleranceCheck {
  std::vector<int> outside;
  int widened = 0;    // Points beyond the plain tolerance that only their noise excuses.
  double widest = 0;  // The largest tolerance that any point within its own was given.
};

ToleranceCheck check_tolerance(std::span<const Vec3> points, std::span<const float> distances,
                               const NoiseField& noise, double tolerance);

}  // namespace alphasolid
