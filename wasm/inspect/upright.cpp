#include "inspect/upright.h"

#include <algorithm>

#include "align/surfels.h"
#include "geometry/points/subsample.h"
#include "table/find_table.h"

namespace alphasolid::inspect {
namespace {

/// The mean of the outward normals: none on a closed surface, and a half on a hemisphere.
Vec3 mean_normal(std::vector<Vec3> points) {
  constexpr int kSurfels = 400;
  const double step = side_for(points, kSurfels);
  if (step == 0) return Vec3::Zero();
  const Vec3 origin = points[0];
  for (Vec3& point : points) point = (point - origin) / step;
  const Surfels surfels = Surfels::of_view(points, {});
  Vec3 mean = Vec3::Zero();
  for (const Surfel& surfel : surfels.coarse()) mean += surfel.normal / count(surfels.coarse());
  return mean;
}

/// A depth camera's own coordinates have z ahead, and y down its picture.
bool is_in_camera_frame(const View& view, const std::vector<Vec3>& points) {
  const auto is_ahead = [](const Vec3& point) { return point.head<2>().norm() < point.z(); };
  return view.grid && std::all_of(points.begin(), points.end(), is_ahead);
}

/// The side that was not seen tells the direction only roughly, so an axis near it is likelier.
Vec3 rounded_to_axis(const Vec3& direction) {
  constexpr double kNear = radians(25);
  int axis = 0;
  if (direction.cwiseAbs().maxCoeff(&axis) < std::cos(kNear)) return direction;
  return std::copysign(1.0, direction[axis]) * Vec3::Unit(axis);
}

}  // namespace

std::optional<Vec3> upward_direction(const Scan& scan) {
  constexpr int kMostPoints = 20'000;
  // With less missing it is whole, and with more it was seen from one side, which need not be
  // above.
  constexpr double kLeastOpen = 0.08, kMostOpen = 0.45;
  const View first = views_or_whole(scan).front();
  const std::vector<Vec3> own = at_most(std::span(scan.points).first(first.end), kMostPoints);
  if (const std::optional<Table> table = find_table(own)) return table->ground.up();
  if (is_in_camera_frame(first, own)) return -Vec3::UnitY();
  const Vec3 mean = mean_normal(at_most(scan.points, kMostPoints));
  if (mean.norm() > kLeastOpen && mean.norm() < kMostOpen)
    return rounded_to_axis(mean.normalized());
  return {};
}

}  // namespace alphasolid::inspect
