#include "pipeline/rough_solid.h"

#include <gtest/gtest.h>

#include "measure/size.h"
#include "scanner/scanner.h"

namespace alphasolid {
namespace {

TEST(RoughSolid, UsesFewPointsAndLiesInTheScansCoordinates) {
  Progress silent;
  const Mesh mesh =
      rough_solid(virtual_scan(shape_named("sphere"), {.points = 90'000, .scale = 10}), silent);
  EXPECT_LE(count(mesh.vertices), 15'000);
  EXPECT_NEAR(volume(mesh) / (4 * kPi / 3 * 8 * 8 * 8), 1, 0.01);
}

TEST(RoughSolid, IsEmptyWhereThePointsGiveNoSurface) {
  Progress silent;
  EXPECT_TRUE(rough_solid({.points = {Vec3::Zero(), Vec3::UnitX()}}, silent).triangles.empty());
}

}  // namespace
}  // namespace alphasolid
