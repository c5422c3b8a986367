#include "field/spline_level.h"

#include <algorithm>

namespace alphasolid {
namespace {

constexpr int kAxisBits = kDeepestLevel + 4;
constexpr int kMiddleNode = 1 << (kAxisBits - 1);
constexpr double kFarthest = 4;  // In unit coordinates: no surface reaches so far.

}  // namespace

Stencil::Stencil(const Vec3& point, int depth) {
  const Eigen::Array3d scaled = point.array().max(-kFarthest).min(kFarthest) * (1 << depth);
  const Eigen::Array3d middle = (scaled + 0.5).floor();
  first = key_of(middle.cast<int>() - 1);
  offset = (scaled - middle).cast<float>();
}

NodeKey Stencil::key_of(const Eigen::Array3i& node) {
  NodeKey key = 0;
  for (const int index : node) key = (key << kAxisBits) + index + kMiddleNode;
  return key;
}

Eigen::Array3i Stencil::node_of(NodeKey key) {
  const auto index = [&](int axis) {
    return static_cast<int>(key >> (2 - axis) * kAxisBits & (2 * kMiddleNode - 1)) - kMiddleNode;
  };
  return {index(0), index(1), index(2)};
}

NodeKey Stencil::node(NodeKey first, int k) {
  return first + (NodeKey{k / 9} << 2 * kAxisBits) + (NodeKey{k / 3 % 3} << kAxisBits) + k % 3;
}

std::array<float, kStencilNodes> Stencil::weights() const {
  const std::array<Eigen::Array3f, 3> along = {
      0.5F * (0.5F - offset).square(), 0.75F - offset.square(), 0.5F * (0.5F + offset).square()};
  std::array<float, kStencilNodes> products{};
  float* product = products.data();
  for (const auto& x : along)
    for (const auto& y : along)
      for (const auto& z : along) *product++ = x[0] * y[1] * z[2];
  return products;
}

std::optional<std::array<float, kStencilNodes>> SplineLevel::coefficients_from(
    NodeKey first) const {
  std::optional<std::array<float, kStencilNodes>> found;
  auto node = nodes.begin();
  for (int row = 0; row < kStencilNodes; row += 3) {
    const NodeKey start = Stencil::node(first, row);
    // The next row is usually close behind, so look there before searching all the rest.
    constexpr int kClose = 32;
    const auto limit = row % 9 != 0 && nodes.end() - node > kClose && node[kClose] >= start
                           ? node + kClose
                           : nodes.end();
    for (node = std::lower_bound(node, limit, start); node != nodes.end() && *node < start + 3;
         ++node) {
      if (!found) found.emplace();
      (*found)[row + *node - start] = coefficients[node - nodes.begin()];
    }
  }
  return found;
}

}  // namespace alphasolid
