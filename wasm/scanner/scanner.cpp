#include "scanner/scanner.h"

#include <optional>

#include "geometry/numerics/random.h"
#include "geometry/parallel.h"

namespace alphasolid {
namespace {

constexpr int kOctreeDepth = 6;
constexpr double kHalfCell = 1.0 / (1 << kOctreeDepth);
/// Points spread evenly through a shell this thin, and then projected, are even on the surface.
constexpr double kHalfShell = kHalfCell / 2;
constexpr double kOnSurface = 1e-10;

/// The centres of the octree's leaves that may meet the shell.
void find_cells(const Shape& shape, const Vec3& centre, double half, std::vector<Vec3>& cells) {
  constexpr double kReach = 2;  // In half sides: the half diagonal, and room for inexact distances.
  if (half < 0.25 && std::abs(shape.signed_distance(centre)) > kReach * half + kHalfShell) return;
  if (half <= kHalfCell) return cells.push_back(centre);
  for (const double x : {-half, half})
    for (const double y : {-half, half})
      for (const double z : {-half, half})
        find_cells(shape, centre + Vec3(x, y, z) / 2, half / 2, cells);
}

struct Hit {
  Vec3 point;
  Vec3 normal;
};

/// Follows the gradient's line to the surface. Misses outside the shell, and beyond a sharp edge.
std::optional<Hit> project(const Shape& shape, const Vec3& start) {
  constexpr double kDifference = 1e-7;
  constexpr int kSecantSteps = 6;
  double value = shape.signed_distance(start);
  if (std::abs(value) > kHalfShell) return {};
  Vec3 gradient;
  for (int axis = 0; axis < 3; ++axis)
    gradient[axis] =
        (shape.signed_distance(start + kDifference * Vec3::Unit(axis)) - value) / kDifference;

  double slope = gradient.norm();
  Hit hit{start, gradient / slope};
  for (int step = 0; step < kSecantSteps && std::abs(value) > kOnSurface; ++step) {
    const double move = -value / slope;
    hit.point += move * hit.normal;
    const double reached = shape.signed_distance(hit.point);
    slope = (reached - value) / move;
    value = reached;
  }
  // From beyond a convex edge the line runs to the edge itself, and then meets the faces aslant.
  constexpr double kProbe = 1e-5, kLeastCosine = 0.98;
  const auto meets_squarely = [&](double side) {
    return side * shape.signed_distance(hit.point + side * kProbe * hit.normal) >
           kLeastCosine * kProbe * slope;
  };
  if (std::abs(value) <= kOnSurface && meets_squarely(1) && meets_squarely(-1)) return hit;
  return {};
}

Hit shoot(const Shape& shape, const std::vector<Vec3>& cells, double density_ratio,
          Random& random) {
  for (;;) {
    const Vec3& cell = cells[random.below(count(cells))];
    const Vec3 start = cell + kHalfCell * random.in_cube();
    if (density_ratio != 1 && random.uniform() > std::pow(density_ratio, (start.x() - 1) / 2))
      continue;
    if (const auto hit = project(shape, start)) return *hit;
  }
}

}  // namespace

Scan virtual_scan(const Shape& shape, const ScannerOptions& options) {
  std::vector<Vec3> cells;
  find_cells(shape, Vec3::Zero(), 1, cells);

  Scan scan;
  scan.points.resize(options.points);
  if (options.normals) scan.normals.resize(options.points);
  for (const ShapeField& field : shape.fields)
    scan.fields.push_back({std::string(field.name), std::vector<float>(options.points)});

  const int on_surface = options.points - static_cast<int>(options.strays * options.points);
  parallel_for(options.points, [&](int i) {
    Random random(options.seed, i);
    Hit hit = i < on_surface ? shoot(shape, cells, options.density_ratio, random)
                             : Hit{random.in_cube(), random.in_cube().normalized()};
    for (int f = 0; f < count(shape.fields); ++f)
      scan.fields[f].values[i] = static_cast<float>(shape.fields[f].value(hit.point));
    if (options.noise > 0) hit.point += options.noise * random.gaussian() * hit.normal;
    scan.points[i] = options.pose * (options.scale * hit.point);
    if (options.normals) scan.normals[i] = (options.pose.linear() * hit.normal).cast<float>();
  });
  return scan;
}

double true_distance(const Shape& shape, const ScannerOptions& options, const Vec3& point) {
  return options.scale * shape.signed_distance(options.pose.inverse() * point / options.scale);
}

}  // namespace alphasolid
