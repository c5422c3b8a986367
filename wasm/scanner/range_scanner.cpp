#include "scanner/range_scanner.h"

#include <optional>
#include <string>

#include "geometry/numerics/random.h"

namespace alphasolid {
namespace {

constexpr double kRange = 5;
constexpr double kShapeRadius = 1.5;  // Of the shapes, from their centre.
constexpr double kGrazingAngle = radians(75);
constexpr double kShinyFrom = 0.3;
constexpr double kTableRadius = 1.35;
constexpr double kBelowTable = 1e-4;  // Only its top is seen.

/// Sphere tracing, in cautious steps since some shapes' distances are inexact.
template <class Distance>
std::optional<double> cast(const Distance& distance_to, const Vec3& sensor, const Vec3& ray) {
  constexpr double kHit = 1e-7, kCaution = 0.8, kDifference = 1e-4;
  constexpr int kMostSteps = 200;
  double range = kRange - kShapeRadius;
  for (int step = 0; step < kMostSteps && range < kRange + kShapeRadius; ++step) {
    const Vec3 point = sensor + range * ray;
    const double distance = distance_to(point);
    range += kCaution * distance;
    if (std::abs(distance) > kHit) continue;
    const double cosine = distance_to(point - kDifference * ray) / kDifference;
    return cosine > std::cos(kGrazingAngle) ? std::optional(range) : std::nullopt;
  }
  return std::nullopt;
}

void add_view(const Shape& shape, const RangeScannerOptions& options, int index, Scan& scan) {
  const double share = (index + 0.5) / options.views;
  const double descent = options.table ? 0.6 : options.standing ? 0.9 : 2;
  const double height = 1 - descent * share;
  const double turn = index * kGoldenAngle, level = std::sqrt(1 - square(height));
  const Vec3 back(level * std::cos(turn), level * std::sin(turn), height), sensor = kRange * back;
  const Vec3 right = back.unitOrthogonal(), up = back.cross(right);
  Random random(options.seed, index);
  const Vec3 slip = options.drift * random.in_cube();

  const auto distance_to = [&](const Vec3& point) {
    const double to_shape = shape.signed_distance(point);
    if (!options.table) return to_shape;
    return std::min(to_shape,
                    std::max(point.z() - *options.table, point.head<2>().norm() - kTableRadius));
  };

  const int half = static_cast<int>(kShapeRadius / options.pitch), side = 2 * half + 1;
  Grid grid{side, side};
  const std::size_t begin = scan.points.size();
  for (int cell = 0; cell < side * side; ++cell) {
    const int column = cell % side - half, row = cell / side - half;
    const Vec3 ray = (options.pitch * (column * right + row * up) - sensor).normalized();
    const std::optional<double> range = cast(distance_to, sensor, ray);
    if (!range || (sensor + *range * ray).z() < options.table.value_or(-kRange) - kBelowTable)
      continue;
    const bool shiny = (sensor + *range * ray).x() > kShinyFrom;
    const double forward = -ray.dot(back);
    double depth =
        forward * (*range + (shiny ? options.shiny : 1) * options.noise * random.gaussian());
    if (options.steps > 0) depth = options.steps * std::round(depth / options.steps);
    scan.points.emplace_back(sensor + slip + depth / forward * ray);
    grid.cells.push_back(cell);
  }
  if (grid.cells.empty()) return;
  scan.views.push_back({.name = "view " + std::to_string(index + 1),
                        .begin = begin,
                        .end = scan.points.size(),
                        .sensor = sensor + slip,
                        .grid = std::move(grid)});
}

/// Calls `visit` at each node of a grid over the shapes' cube.
template <class Visit>
void for_each_node(const Vec3& steps, const Visit& visit) {
  const Eigen::Array3i half = steps.array().inverse().cast<int>() + 1;
  for (int z = -half[2]; z < half[2]; ++z)
    for (int y = -half[1]; y < half[1]; ++y)
      for (int x = -half[0]; x < half[0]; ++x)
        visit(Vec3(x + 0.5, y + 0.5, z + 0.5).cwiseProduct(steps));
}

}  // namespace

Scan range_scan(const Shape& shape, const RangeScannerOptions& options) {
  Scan scan;
  for (int index = 0; index < options.views; ++index) add_view(shape, options, index, scan);
  return scan;
}

Scan section_scan(const Shape& shape, double along, double across) {
  Scan scan;
  for_each_node({along, along, across}, [&](const Vec3& node) {
    for (const Vec3& step : {Vec3(along, 0, 0), Vec3(0, along, 0)}) {
      const double here = shape.signed_distance(node), there = shape.signed_distance(node + step);
      if ((here > 0) != (there > 0)) scan.points.emplace_back(node + here / (here - there) * step);
    }
  });
  return scan;
}

Scan voxel_scan(const Shape& shape, const Vec3& voxel) {
  Scan scan;
  for_each_node(voxel, [&](const Vec3& node) {
    if (shape.signed_distance(node) < 0) scan.points.push_back(node);
  });
  return scan;
}

}  // namespace alphasolid
