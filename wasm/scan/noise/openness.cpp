#include "scan/noise/openness.h"

#include <algorithm>

namespace alphasolid {
namespace {

/// In spacings and in diameters: wide enough that few cells on the surface are empty.
constexpr double kCellPerSpacing = 2.5, kSmallestGridCell = 0.008;
constexpr double kRayStep = 0.3;  // In cells.
constexpr double kRayStart = 2;   // In cells: past those that the starting surface fills.
constexpr int kEscapeRays = 12;
constexpr double kWidestRay = 1.5;  // Its tangent.

}  // namespace

Openness::Openness(std::span<const Vec3> points, double spacing)
    : cell_(std::max(kCellPerSpacing * spacing, kSmallestGridCell)) {
  for (const Vec3& point : points) box_.extend(point);
  sizes_ = (box_.sizes() / cell_).array().cast<int>() + 1;
  occupied_.resize(sizes_.prod());
  for (const Vec3& point : points) occupied_[cell_at(point)] = true;
}

int Openness::cell_at(const Vec3& point) const {
  if (!box_.contains(point)) return -1;
  const Eigen::Array3i at = ((point - box_.min()) / cell_).array().cast<int>();
  return at[0] + sizes_[0] * (at[1] + sizes_[1] * at[2]);
}

bool Openness::escapes(Vec3 point, const Vec3& direction) const {
  for (int cell = cell_at(point); cell >= 0; cell = cell_at(point += kRayStep * cell_ * direction))
    if (occupied_[cell]) return false;
  return true;
}

double Openness::towards(const Vec3& start, const Vec3& direction) const {
  const Vec3 u = direction.unitOrthogonal(), v = direction.cross(u);
  double share = 0;
  for (int k = 0; k < kEscapeRays; ++k) {
    const Vec3 aside = std::cos(k * kGoldenAngle) * u + std::sin(k * kGoldenAngle) * v;
    const Vec3 ray = (direction + kWidestRay * k / kEscapeRays * aside).normalized();
    share += escapes(start + kRayStart * cell_ * direction, ray) ? 1.0 / kEscapeRays : 0;
  }
  return share;
}

}  // namespace alphasolid
