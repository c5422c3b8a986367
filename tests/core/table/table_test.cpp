#include <gtest/gtest.h>

#include "prepare/prepare.h"
#include "range_views.h"
#include "scanner/shapes.h"

namespace alphasolid {
namespace {

double to_box(const Vec3& point, const Vec3& centre, const Vec3& half) {
  const Vec3 outside = (point - centre).cwiseAbs() - half;
  return outside.cwiseMax(0).norm() + std::min(outside.maxCoeff(), 0.0);
}

/// As one view, from all round and from above.
Scan scanned(const SignedDistanceTo& distance, double lowest = 0.25) {
  constexpr int kViews = 8;
  Scan scan;
  for (int k = 0; k < kViews; ++k)
    add_range_view(scan, distance, spread_direction(k, kViews, lowest), 0.025);
  scan.views = {{.end = scan.points.size()}};
  return scan;
}

Preparation without_table(const Scan& scan) {
  Progress progress;
  return prepare(scan, {.remove_table = true}, progress);
}

/// The points that were added.
std::vector<Vec3> base_of(const Preparation& done) {
  const std::vector<Vec3> points = done.scan.value_or(Scan()).points;
  return {points.end() - done.base_points, points.end()};
}

TEST(Table, TwoBlocksLoseTheirFloorAndGainABaseEach) {
  const auto to_blocks = [](const Vec3& point) {
    return std::min(to_box(point, {-0.5, 0, 0}, {0.3, 0.4, 0.3}),
                    to_box(point, {0.5, 0, 0}, {0.2, 0.2, 0.5}));
  };
  Scan scan = scanned([&](const Vec3& point) { return std::min(to_blocks(point), point.z()); });
  const Eigen::Isometry3d pose =
      Eigen::Translation3d(4e5, 5e6, 200) * Eigen::AngleAxisd(2, Vec3(1, 2, 3).normalized());
  move_view(scan, scan.views[0], pose);
  const Preparation done = without_table(scan);
  for (const Vec3& point : done.scan.value_or(Scan()).points)
    ASSERT_LT(to_blocks(pose.inverse() * point), 0.02);
  EXPECT_LT(angle_between(done.up.value_or(Vec3::Zero()), pose.linear().col(2)), 1e-3);

  int left = 0;
  for (const Vec3& point : base_of(done)) {
    ASSERT_NEAR((pose.inverse() * point).z(), 0, 5e-4);
    left += (pose.inverse() * point).x() < 0 ? 1 : 0;
  }
  EXPECT_NEAR(static_cast<double>(left) / done.base_points, 0.75, 0.05) << "as their areas are";
}

TEST(Table, AHeapIsClosedAlongGroundThatCurves) {
  const auto ground = [](const Vec3& at) { return 0.03 * square(at.x()) + 0.1 * at.y(); };
  const Preparation done = without_table(scanned([&](const Vec3& at) {
    return 0.8 * (at.z() - ground(at) - 0.6 * std::max(0.6 - at.head<2>().norm(), 0.0));
  }));
  double reach = 0;
  for (const Vec3& point : base_of(done)) {
    ASSERT_NEAR(point.z(), ground(point), 0.003);
    reach = std::max(reach, point.head<2>().norm());
  }
  EXPECT_NEAR(reach, 0.6, 0.02);
}

TEST(Table, ABallGetsNoBaseInItsShadow) {
  const Preparation done = without_table(scanned(
      [](const Vec3& at) { return std::min((at - Vec3(0, 0, 0.5)).norm() - 0.5, at.z()); }));
  EXPECT_EQ(done.tables, 1);
  EXPECT_EQ(done.base_points, 0);
}

TEST(Table, AFlangeIsNoTableAndNorIsAFace) {
  const auto to_flanged = [](const Vec3& at) {
    return std::min(to_box(at, {0, 0, 0}, {0.9, 0.9, 0.04}),
                    to_box(at, {0, 0, 0.3}, {0.2, 0.2, 0.3}));
  };
  EXPECT_EQ(without_table(scanned(to_flanged, -1)).tables, 0);
  for (const std::string_view name : {"cube", "bracket"})
    EXPECT_EQ(without_table(scanned(shape_named(name).signed_distance, -1)).tables, 0) << name;
}

}  // namespace
}  // namespace alphasolid
