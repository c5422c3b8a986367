#pragma once

#include <span>

#include "geometry/point_tree.h"

namespace alphasolid {

/// A neighbourhood shows its surface once its radius is this many times the noise.
constexpr double kRadiusPerNoise = 5;
/// Gaussian noise goes past this many standard deviations less than once in a million points.
constexpr double kNoiseReach = 5;

struct Roughness {
  double spacing;
  double noise;
};

/// Medians over some hundreds of places, of distinct points in unit coordinates and spatial order.
/// Throws InputError if the points look like no surface at any scale.
Roughness measure_roughness(std::span<const Vec3> points, const PointTree& tree);

}  // namespace alphasolid
