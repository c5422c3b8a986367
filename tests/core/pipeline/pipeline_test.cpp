#include "pipeline/pipeline.h"

#include <gtest/gtest.h>

#include "geometry/error.h"
#include "measure/cavities.h"
#include "scanner/scanner.h"

namespace alphasolid {
namespace {

TEST(Pipeline, RemovedPointsTakeTheirNormalsAndFieldsWithThem) {
  Pipeline pipeline;
  pipeline.set_scan({.points = {Vec3::UnitX(), Vec3::UnitY(), Vec3::UnitZ()},
                     .normals = {Vec3f::UnitX(), Vec3f::UnitY(), Vec3f::UnitZ()},
                     .fields = {{"heat", {1, 2, 3}}}});
  pipeline.remove_points(std::vector{2, 0});
  EXPECT_EQ(pipeline.scan().points, std::vector<Vec3>{Vec3::UnitY()});
  EXPECT_EQ(pipeline.scan().normals, std::vector<Vec3f>{Vec3f::UnitY()});
  EXPECT_EQ(pipeline.scan().fields[0].values, std::vector<float>{2});
}

TEST(Pipeline, ANewScanLeavesNoResultOfTheOldOne) {
  Pipeline pipeline;
  Progress silent;
  pipeline.set_scan(virtual_scan(shape_named("hollow-ball"), {.points = 4000}));
  EXPECT_EQ(cavity_count(pipeline.solid({}, silent).mesh), 1);
  pipeline.set_scan(virtual_scan(shape_named("two-bodies"), {.points = 2000}));
  EXPECT_EQ(cavity_count(pipeline.solid({}, silent).mesh), 0);
}

TEST(Pipeline, AModelHasNoStageBeforeItsSurface) {
  Pipeline pipeline;
  Progress silent;
  pipeline.set_model({});
  EXPECT_THROW(pipeline.mesh(Stage::kSolid, {}, silent), InputError);
}

}  // namespace
}  // namespace alphasolid
