#pragma once

#include <algorithm>
#include <array>

#include "geometry/numerics/lanes.h"
#include "geometry/vec.h"

namespace alphasolid {

using GridNode = Eigen::Array3i;

/// The finest grid that a spline may have. Its step is far below the spacing of any scan.
constexpr int kDeepestLevel = 14;

constexpr int kStencilNodes = 27;
/// For each node of a stencil, with z running fastest.
using StencilValues = std::array<Lanes, kStencilNodes>;

/// The 3 x 3 x 3 quadratic B-splines that are not zero at a point, on a grid of step 2^-depth.
struct Stencil {
  [[gnu::always_inline]] Stencil(const Vec3& point, int depth) {
    constexpr double kFarthest = 4;  // In unit coordinates: no surface reaches so far.
    for (int axis = 0; axis < 3; ++axis) {
      const double scaled = std::clamp(point[axis], -kFarthest, kFarthest) * (1 << depth);
      const double middle = std::floor(scaled + 0.5);
      first[axis] = static_cast<int>(middle) - 1;
      offset[axis] = static_cast<float>(scaled - middle);
    }
  }

  GridNode first;
  Eigen::Array3f offset;  // From the middle node, in steps: within a half.
};

/// Their values, as a factor along each axis.
class StencilWeights {
 public:
  explicit StencilWeights(const Eigen::Array3f& offset)
      : x_(factors(offset[0])), y_(factors(offset[1])), z_(factors(offset[2])) {}

  [[gnu::always_inline]] Lanes blend(const StencilValues& values) const {
    const auto row = [&](int k) {
      return z_[0] * values[k] + z_[1] * values[k + 1] + z_[2] * values[k + 2];
    };
    const auto slab = [&](int k) {
      return y_[0] * row(k) + y_[1] * row(k + 3) + y_[2] * row(k + 6);
    };
    return x_[0] * slab(0) + x_[1] * slab(9) + x_[2] * slab(18);
  }

  /// The transpose of `blend`: adds to each of the sums its share.
  [[gnu::always_inline]] void share_out(Lanes amount, StencilValues& sums) const {
    const std::array along = {z_[0] * amount, z_[1] * amount, z_[2] * amount};
    for (int row = 0; row < 9; ++row) {
      const float weight = x_[row / 3] * y_[row % 3];
      for (int k = 0; k < 3; ++k) sums[3 * row + k] += weight * along[k];
    }
  }

 private:
  static std::array<float, 3> factors(float t) {
    return {0.5F * (0.5F - t) * (0.5F - t), 0.75F - t * t, 0.5F * (0.5F + t) * (0.5F + t)};
  }

  std::array<float, 3> x_, y_, z_;
};

}  // namespace alphasolid
