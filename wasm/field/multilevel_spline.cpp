#include "field/multilevel_spline.h"

#include <algorithm>

#include "surface/record.h"

namespace alphasolid {

std::vector<FieldSpline::Value> MultilevelSpline::at(std::span<const Vec3> points) const {
  std::vector<Value> sums(points.size(), {.value = constant});
  for (const SplineLevel& level : levels) {
    NodeKey first = -1;
    std::optional<std::array<float, kStencilNodes>> coefficients;
    for (int p = 0; p < count(points); ++p) {
      const Stencil stencil(points[p], level.depth);
      if (stencil.first != first) coefficients = level.coefficients_from(first = stencil.first);
      if (!coefficients) continue;
      const auto weights = stencil.weights();
      for (int k = 0; k < kStencilNodes; ++k) sums[p].value += weights[k] * (*coefficients)[k];
      sums[p].detail = level.step();
    }
  }
  return sums;
}

int MultilevelSpline::coefficient_count() const {
  int total = 1;
  for (const SplineLevel& level : levels) total += count(level.coefficients);
  return total;
}

// The weights start with the constant. Each of the others has a depth and a node.
SurfaceRecord MultilevelSpline::record() const {
  SurfaceRecord record;
  std::vector<double>& weights = record.reals["weights"] = {constant};
  std::vector<int>& nodes = record.integers["nodes"];
  for (const SplineLevel& level : levels) {
    weights.insert(weights.end(), level.coefficients.begin(), level.coefficients.end());
    for (const NodeKey key : level.nodes) {
      const Eigen::Array3i node = Stencil::node_of(key);
      nodes.insert(nodes.end(), {level.depth, node[0], node[1], node[2]});
    }
  }
  return record;
}

MultilevelSpline MultilevelSpline::restore(const SurfaceRecord& record) {
  constexpr double kLargest = 1e6;  // Coefficients are shares of the range.
  constexpr int kFarthestNode = 4 << kDeepestLevel;
  const std::vector<double>& coefficients = array_named(record.reals, "weights");
  const std::vector<int>& nodes = array_named(record.integers, "nodes");
  expect_sound(nodes.size() + 4 == 4 * coefficients.size(), "a field is malformed");
  for (const double coefficient : coefficients)
    expect_sound(std::abs(coefficient) < kLargest, "a field is malformed");

  MultilevelSpline spline;
  spline.constant = coefficients[0];
  for (std::size_t k = 1; k < coefficients.size(); ++k) {
    const int depth = nodes[4 * k - 4];
    const Eigen::Array3i node(&nodes[4 * k - 3]);
    const int last_depth = spline.levels.empty() ? -1 : spline.levels.back().depth;
    expect_sound(depth >= std::max(last_depth, 0) && depth <= kDeepestLevel &&
                     (node > -kFarthestNode).all() && (node < kFarthestNode).all(),
                 "a field is malformed");
    if (depth > last_depth) spline.levels.push_back({.depth = depth});
    SplineLevel& level = spline.levels.back();
    expect_sound(level.nodes.empty() || level.nodes.back() < Stencil::key_of(node),
                 "a field is malformed");
    level.nodes.push_back(Stencil::key_of(node));
    level.coefficients.push_back(static_cast<float>(coefficients[k]));
  }
  return spline;
}

}  // namespace alphasolid
