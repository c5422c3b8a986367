#pragma once

#include <cstdint>

#include "geometry/vec.h"

namespace alphasolid {

/// SplitMix64 (Steele, Lea and Flood 2014). Unlike the standard library's distributions, it gives
/// the same numbers on every platform. Give each item of a parallel loop its own `stream`.
class Random {
 public:
  explicit Random(std::uint64_t seed, std::uint64_t stream = 0) : state_(mix(mix(seed) + stream)) {}

  std::uint64_t bits() { return mix(state_ += 0x9e3779b97f4a7c15); }
  /// In [0, 1).
  double uniform() { return static_cast<double>(bits() >> 11) * 0x1p-53; }
  /// In [0, limit).
  int below(int limit) { return static_cast<int>(uniform() * limit); }

  /// In the cube from -1 to 1.
  Vec3 in_cube() {
    Vec3 point;
    for (double& coordinate : point) coordinate = 2 * uniform() - 1;
    return point;
  }

  /// With mean zero and standard deviation one.
  double gaussian() {
    const double radius = std::sqrt(-2 * std::log(1 - uniform()));
    return radius * std::cos(2 * kPi * uniform());
  }

  /// Spreads each bit of `z` over all of them, which also makes it a hash.
  static std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

 private:
  std::uint64_t state_;
};

}  // namespace alphasolid
