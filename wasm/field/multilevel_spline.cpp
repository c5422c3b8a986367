#include "field/multilevel_spline.h"

#include <algorithm>

#include "surface/record.h"

namespace alphasolid {
namespace {

/// The order of a record's nodes.
bool precedes(const GridNode& a, const GridNode& b) {
  return std::tie(a[0], a[1], a[2]) < std::tie(b[0], b[1], b[2]);
}

[[gnu::noinline]] void add_level(const SplineLevel& level, std::span<const Vec3> points,
                                 std::span<MultilevelSpline::Value> sums) {
  const Lanes step = Lanes{} + std::ldexp(1.0F, -level.depth);
  GridNode first = GridNode::Zero();
  StencilValues near{};
  Lanes reached{};
  for (int p = 0; p < count(points); ++p) {
    const Stencil stencil(points[p], level.depth);
    if (p == 0 || (stencil.first != first).any()) {
      const StencilSlots slots = level.nodes.stencil(first = stencil.first);
      reached = Lanes{};
      for (int k = 0; k < kStencilNodes; ++k) {
        near[k] = level.coefficients[slots[k]];
        reached = near[k] != 0 ? step : reached;
      }
    }
    sums[p].value += StencilWeights(stencil.offset).blend(near);
    sums[p].detail = reached > 0 ? step : sums[p].detail;
  }
}

}  // namespace

std::vector<MultilevelSpline::Value> MultilevelSpline::at(std::span<const Vec3> points) const {
  std::vector<Value> sums(points.size(), {constant, Lanes{} + 1});
  for (const SplineLevel& level : levels) add_level(level, points, sums);
  return sums;
}

std::vector<FieldSpline::Value> SplineLane::pick(
    std::span<const MultilevelSpline::Value> of_whole) const {
  std::vector<Value> values(of_whole.size());
  for (int p = 0; p < count(values); ++p)
    values[p] = {of_whole[p].value[lane_], of_whole[p].detail[lane_]};
  return values;
}

int SplineLane::coefficient_count() const {
  int total = 1;
  for (const SplineLevel& level : whole_->levels)
    for (const Lanes& coefficients : level.coefficients) total += coefficients[lane_] != 0 ? 1 : 0;
  return total;
}

// The weights start with the constant. Each of the others has a depth and a node.
SurfaceRecord SplineLane::record() const {
  SurfaceRecord record;
  std::vector<double>& weights = record.reals["weights"] = {whole_->constant[lane_]};
  std::vector<int>& nodes = record.integers["nodes"];
  for (const SplineLevel& level : whole_->levels) {
    std::vector<int> slots;
    for (int slot = 0; slot < level.nodes.slots(); ++slot)
      if (level.coefficients[slot][lane_] != 0) slots.push_back(slot);
    std::sort(slots.begin(), slots.end(),
              [&](int a, int b) { return precedes(level.nodes.node(a), level.nodes.node(b)); });
    for (const int slot : slots) {
      const GridNode& node = level.nodes.node(slot);
      weights.push_back(level.coefficients[slot][lane_]);
      nodes.insert(nodes.end(), {level.depth, node[0], node[1], node[2]});
    }
  }
  return record;
}

SharedSpline restore_spline(const SurfaceRecord& record) {
  constexpr double kLargest = 1e6;  // Coefficients are shares of the range.
  constexpr int kFarthestNode = 4 << kDeepestLevel;
  const std::vector<double>& coefficients = array_named(record.reals, "weights");
  const std::vector<int>& nodes = array_named(record.integers, "nodes");
  expect_sound(nodes.size() + 4 == 4 * coefficients.size(), "a field is malformed");
  for (const double coefficient : coefficients)
    expect_sound(std::abs(coefficient) < kLargest, "a field is malformed");

  MultilevelSpline spline;
  spline.constant[0] = static_cast<float>(coefficients[0]);
  for (std::size_t k = 1; k < coefficients.size(); ++k) {
    const int depth = nodes[4 * k - 4];
    const GridNode node(&nodes[4 * k - 3]);
    const int last_depth = spline.levels.empty() ? -1 : spline.levels.back().depth;
    expect_sound(depth >= std::max(last_depth, 0) && depth <= kDeepestLevel &&
                     (node > -kFarthestNode).all() && (node < kFarthestNode).all(),
                 "a field is malformed");
    if (depth > last_depth) spline.levels.push_back({.depth = depth, .coefficients = {Lanes{}}});
    SplineLevel& level = spline.levels.back();
    expect_sound(depth > last_depth || precedes(level.nodes.node(level.nodes.slots() - 1), node),
                 "a field is malformed");
    level.nodes.add(node);
    level.coefficients.push_back(Lanes{static_cast<float>(coefficients[k])});
  }
  return std::make_shared<SplineLane>(std::make_shared<MultilevelSpline>(std::move(spline)), 0);
}

}  // namespace alphasolid
