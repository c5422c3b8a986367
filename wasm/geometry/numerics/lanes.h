#pragma once

#include <cstring>

namespace alphasolid {

/// Four numbers that one instruction can add. A comparison gives a mask, as in `a < b ? b : a`.
using Lanes = float __attribute__((vector_size(16)));
constexpr int kLanes = 4;

inline Lanes load_lanes(const float* from) {
  Lanes lanes;
  std::memcpy(&lanes, from, sizeof lanes);
  return lanes;
}

inline void store_lanes(Lanes lanes, float* to) { std::memcpy(to, &lanes, sizeof lanes); }

}  // namespace alphasolid
