#include "geometry/numerics/random.h"
#include "geometry/numerics/statistics.h"
#include "scan/sampling/voxels.h"
#include "scanner/range_scanner.h"
#include "stages.h"

namespace alphasolid {
namespace {

CleanScan cleaned(const Scan& scan) {
  Progress progress;
  return clean(scan, {}, progress);
}

Scan bare_points(const Scan& scan) { return {.points = scan.points}; }

/// In the scan's units.
double noise_near(const CleanScan& scan, const Vec3& place) {
  return scan.local_noise.at(scan.frame.to_unit(place)) * scan.frame.diameter;
}

TEST(Noise, IsMeasuredInAShinyPatchAndBesideIt) {
  Scan scan = virtual_scan(shape_named("sphere"), {.points = 30000});
  Random random(1);
  for (Vec3& point : scan.points)
    point += (point.x() > 0.3 ? 0.01 : 0.001) * random.gaussian() * point.normalized();
  const CleanScan result = cleaned(scan);
  EXPECT_NEAR(noise_near(result, {0.8, 0, 0}), 0.01, 0.003);
  EXPECT_NEAR(noise_near(result, {-0.8, 0, 0}), 0.001, 0.0003);
}

TEST(Noise, IsNotFoundInEdgesOrInAThinWall) {
  EXPECT_LT(cleaned(virtual_scan(shape_named("bracket"), {.points = 8000})).local_noise.most(),
            2e-4);

  Scan plate;
  Random random(2);
  for (int i = 0; i < 20000; ++i)
    plate.points.emplace_back(random.uniform(), random.uniform(), 0.024 * (i % 2));
  EXPECT_LT(noise_near(cleaned(plate), {0.5, 0.5, 0}), 1e-4);
}

TEST(Noise, IncludesTheDistanceBetweenViewsThatAreOutOfRegister) {
  const Scan views = range_scan(shape_named("sphere"), {.views = 6, .pitch = 0.025, .drift = 0.02});
  const CleanScan result = cleaned(bare_points(views));
  EXPECT_GT(median(result.samples.noise) * result.frame.diameter, 0.005);
  EXPECT_LT(result.local_noise.most() * result.frame.diameter, 0.03);
}

TEST(Tolerance, IsWidenedForEachPointByItsOwnNoise) {
  const std::vector<Vec3> places = {{-1, 0, 0}, {1, 0, 0}};
  const NoiseField noise(places, {0, 0.01});
  const std::vector<Vec3> points = {places[0], places[0], places[1], places[1]};
  const std::vector<float> distances = {0.004F, -0.02F, -0.02F, 0.06F};
  const ToleranceCheck check = check_tolerance(points, distances, noise, 0.005);
  EXPECT_EQ(check.outside, std::vector({1, 3}));
  EXPECT_EQ(check.widened, 1);
  EXPECT_DOUBLE_EQ(check.widest, 0.055);
}

TEST(Viewpoint, IsTheStatedSensorOrTheOriginOfADepthFrame) {
  const Scan view = range_scan(shape_named("sphere"), {.views = 1, .pitch = 0.02, .noise = 0.002});
  const Vec3 sensor = view.views[0].sensor.value_or(Vec3::Zero());
  const auto found_sensor = [](const Scan& scan) {
    const CleanScan result = cleaned(scan);
    return result.frame.to_scan(
        result.viewpoint.value_or(Viewpoint{}).sensor.value_or(Vec3::Constant(99)));
  };
  EXPECT_LT((found_sensor(view) - sensor).norm(), 1e-9);

  Scan frame = bare_points(view);
  for (Vec3& point : frame.points) point -= sensor;
  EXPECT_LT(found_sensor(frame).norm(), 1e-9);
}

TEST(Viewpoint, IsNotFoundForAWholeObjectRoundTheOrigin) {
  for (const Shape& shape : shapes())
    EXPECT_FALSE(cleaned(virtual_scan(shape, {.points = 3000})).viewpoint) << shape.name;
}

TEST(Voxels, AreNotSeenInASurfaceThatWasRoundedToAGrid) {
  Scan rounded = virtual_scan(shape_named("sphere"), {.points = 40000, .noise = 0.03});
  for (Vec3& point : rounded.points) point = (25 * point).array().round();
  EXPECT_FALSE(voxel_boundary(rounded));
  EXPECT_FALSE(voxel_boundary(virtual_scan(shape_named("cube"), {.points = 2000})));
}

}  // namespace
}  // namespace alphasolid
