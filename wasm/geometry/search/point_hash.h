#pragma once

#include <cstdint>
#include <cstring>

#include "geometry/numerics/random.h"
#include "geometry/vec.h"

namespace alphasolid {

/// The same for equal points, whatever the signs of their zeros.
inline std::uint64_t hash_of(const Vec3& point) {
  std::uint64_t hash = 0;
  for (const double coordinate : point) {
    const double unsigned_zero = coordinate + 0.0;
    std::uint64_t bits = 0;
    std::memcpy(&bits, &unsigned_zero, sizeof bits);
    hash = Random::mix(hash + bits);
  }
  return hash;
}

}  // namespace alphasolid
