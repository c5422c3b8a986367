#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "geometry/vec.h"

namespace alphasolid {

/// A node of a cubic grid, packed so that the three next to each other along z have adjacent keys.
using NodeKey = std::int64_t;

constexpr int kStencilNodes = 27;
/// The finest grid whose nodes have keys. Its step is far below the spacing of any scan.
constexpr int kDeepestLevel = 14;

/// The 3 x 3 x 3 quadratic B-splines that are not zero at a point, on a grid of step 2^-depth.
struct Stencil {
  Stencil(const Vec3& point, int depth);

  /// Node `k` of the stencil that starts at `first`.
  static NodeKey node(NodeKey first, int k);
  static NodeKey key_of(const Eigen::Array3i& node);
  static Eigen::Array3i node_of(NodeKey key);

  std::array<float, kStencilNodes> weights() const;

  NodeKey first;
  Eigen::Array3f offset;  // From the middle node, in steps: within a half.
};

/// A C1 function of space: quadratic B-splines on those nodes of a grid that need one.
struct SplineLevel {
  int depth = 0;
  std::vector<NodeKey> nodes;  // In rising order.
  std::vector<float> coefficients;

  /// For each node of the stencil that starts at `first`. Nothing if the level has none of them.
  std::optional<std::array<float, kStencilNodes>> coefficients_from(NodeKey first) const;
  double step() const { return std::ldexp(1.0, -depth); }
};

}  // namespace alphasolid
