#include "field/field_function.h"

#include <algorithm>
#include <limits>

#include "surface/record.h"

namespace alphasolid {
namespace {

/// The coefficients start with the constant. Each of the others has a depth and a node.
void record_spline(const MultilevelSpline& spline, const std::string& name, SurfaceRecord& record) {
  std::vector<double>& coefficients = record.reals[name] = {spline.constant};
  std::vector<int>& nodes = record.integers[name];
  for (const SplineLevel& level : spline.levels) {
    coefficients.insert(coefficients.end(), level.coefficients.begin(), level.coefficients.end());
    for (const NodeKey key : level.nodes) {
      const Eigen::Array3i node = Stencil::node_of(key);
      nodes.insert(nodes.end(), {level.depth, node[0], node[1], node[2]});
    }
  }
}

MultilevelSpline restore_spline(const std::string& name, const SurfaceRecord& record) {
  constexpr double kLargest = 1e6;  // Coefficients are shares of the range.
  constexpr int kFarthestNode = 4 << kDeepestLevel;
  const std::vector<double>& coefficients = array_named(record.reals, name);
  const std::vector<int>& nodes = array_named(record.integers, name);
  expect_sound(nodes.size() + 4 == 4 * coefficients.size(), "a field is malformed");
  for (const double coefficient : coefficients)
    expect_sound(std::abs(coefficient) < kLargest, "a field is malformed");

  MultilevelSpline spline{.constant = coefficients[0]};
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

}  // namespace

FieldFunction::Value FieldFunction::at(const Vec3& point) const {
  auto [share, detail] = shares.at(point);
  if (coverage) {
    const auto covered = coverage->at(point);
    detail = std::min(detail, covered.detail);
    if (covered.value < 0.5) return {std::numeric_limits<double>::quiet_NaN(), covered.detail};
  }
  return {low + std::clamp(share, 0.0, 1.0) * (high - low), detail};
}

int FieldFunction::coefficient_count() const {
  int total = 1;
  for (const SplineLevel& level : shares.levels) total += count(level.coefficients);
  return total;
}

SurfaceRecord field_record(const FieldFunction& field) {
  SurfaceRecord record;
  record.reals["range"] = {field.low, field.high};
  record.reals["fit"] = {field.spacing, field.tolerance, field.noise, field.max_error,
                         field.rms_error};
  record.integers["checked"] = {field.checked};
  record_spline(field.shares, "shares", record);
  if (field.coverage) record_spline(*field.coverage, "coverage", record);
  return record;
}

FieldFunction restore_field(const std::string& name, const SurfaceRecord& record) {
  const std::vector<double>& range = array_named(record.reals, "range");
  const std::vector<double>& fit = array_named(record.reals, "fit");
  const std::vector<int>& checked = array_named(record.integers, "checked");
  expect_sound(range.size() == 2 && range[0] <= range[1] && fit.size() == 5 && checked.size() == 1,
               "a field is malformed");
  FieldFunction field{.name = name,
                      .low = range[0],
                      .high = range[1],
                      .shares = restore_spline("shares", record),
                      .spacing = fit[0],
                      .tolerance = fit[1],
                      .noise = fit[2],
                      .max_error = fit[3],
                      .rms_error = fit[4],
                      .checked = checked[0]};
  if (record.reals.contains("coverage")) field.coverage = restore_spline("coverage", record);
  return field;
}

}  // namespace alphasolid
