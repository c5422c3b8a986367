#include "scanner/scanner.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace alphasolid {
namespace {

TEST(Scanner, PutsEveryPointOnThePlacedShape) {
  const ScannerOptions options{
      .points = 500,
      .scale = 40,
      .pose = Eigen::Translation3d(100, 0, -7) * Eigen::AngleAxisd(1, Vec3(1, 2, 2) / 3)};
  for (const Shape& shape : shapes())
    for (const Vec3& point : virtual_scan(shape, options).points)
      ASSERT_NEAR(true_distance(shape, options, point), 0, 1e-7) << shape.name;
}

TEST(Scanner, CoversEqualAreasEqually) {
  const Scan scan = virtual_scan(shape_named("cylinder"));
  const auto on_caps = std::count_if(scan.points.begin(), scan.points.end(),
                                     [](const Vec3& p) { return std::abs(p.z()) > 0.6 - 1e-9; });
  EXPECT_NEAR(static_cast<double>(on_caps) / count(scan.points), 0.5 / (0.5 + 1.2), 0.015);
}

TEST(Scanner, AddsTheNoiseAndStraysThatWereAskedFor) {
  const Scan scan =
      virtual_scan(shape_named("sphere"), {.points = 10000, .noise = 0.01, .strays = 0.1});
  double surface = 0, strays = 0;
  for (int i = 0; i < 10000; ++i)
    (i < 9000 ? surface : strays) += square(scan.points[i].norm() - 0.8);
  EXPECT_NEAR(std::sqrt(surface / 9000), 0.01, 0.0005);
  EXPECT_GT(std::sqrt(strays / 1000), 0.2);
}

TEST(Scanner, DensityRisesAlongX) {
  const Scan scan = virtual_scan(shape_named("two-bodies"), {.density_ratio = 10});
  const auto right = std::count_if(scan.points.begin(), scan.points.end(),
                                   [](const Vec3& p) { return p.x() > 0; });
  EXPECT_NEAR(static_cast<double>(right) / static_cast<double>(count(scan.points) - right),
              std::pow(10, 0.55), 0.2);
}

TEST(Scanner, TheSeedAloneDecidesThePoints) {
  const auto scan = [](std::uint64_t seed) {
    return virtual_scan(shape_named("torus"), {.points = 100, .seed = seed}).points;
  };
  EXPECT_EQ(scan(1), scan(1));
  EXPECT_NE(scan(1), scan(2));
}

}  // namespace
}  // namespace alphasolid
