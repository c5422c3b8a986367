#include "geometry/error.h"
#include "geometry/numerics/random.h"
#include "stages.h"

namespace alphasolid {
namespace {

CleanScan cleaned(const Scan& scan, const CleanOptions& options = {}) {
  Progress progress;
  return clean(scan, options, progress);
}

void expect_refusal(const Scan& scan, const std::string& cause) {
  try {
    cleaned(scan);
    ADD_FAILURE() << "no refusal for " << cause;
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find(cause), std::string::npos) << error.what();
  }
}

TEST(Clean, MeasuresTheDiameterSpacingAndNoiseOfASphere) {
  const CleanScan scan =
      cleaned(virtual_scan(shape_named("sphere"), {.points = 15000, .noise = 0.004}));
  EXPECT_NEAR(scan.frame.diameter, 1.6, 0.03);
  EXPECT_NEAR(scan.spacing * scan.frame.diameter, std::sqrt(4 * kPi * 0.64 / 15000), 0.002);
  EXPECT_NEAR(scan.noise * scan.frame.diameter, 0.004, 0.0005);
}

TEST(Clean, DoesNotTakeTheEdgesOfACoarseScanForNoise) {
  const CleanScan scan = cleaned(virtual_scan(shape_named("cube"), {.points = 600}));
  EXPECT_LT(scan.noise, 1e-4);
  EXPECT_TRUE(scan.strays.empty());
  EXPECT_EQ(promised_tolerance(scan, kUsualTolerance), kUsualTolerance);
}

TEST(Clean, RemovesMostOfTheNoiseFromTheSamples) {
  const CleanScan scan =
      cleaned(virtual_scan(shape_named("sphere"), {.points = 15000, .noise = 0.006}));
  double squares = 0;
  for (const Vec3& sample : scan.samples.points)
    squares += square(scan.frame.to_scan(sample).norm() - 0.8);
  EXPECT_LT(std::sqrt(squares / count(scan.samples.points)), 0.006 / 2.5);
}

TEST(Clean, SetsAsideStraysAndAClumpButNoPointOfTheSurface) {
  const Shape& cube = shape_named("cube");
  Scan scan = virtual_scan(cube, {.points = 10000, .strays = 0.02});
  Random random(5);
  for (int i = 0; i < 40; ++i)
    scan.points.emplace_back(Vec3(0.9, 0.9, 0) + 0.02 * random.in_cube());
  scan.points.emplace_back(1e9, 0, 0);

  const CleanScan result = cleaned(scan);
  EXPECT_EQ(count(result.points) + count(result.strays), count(scan.points));
  EXPECT_NEAR(result.frame.diameter, std::sqrt(3), 0.05);
  for (const int i : result.sources)
    EXPECT_LT(std::abs(cube.signed_distance(scan.points[i])), 0.04);
  EXPECT_LE(
      std::lower_bound(result.strays.begin(), result.strays.end(), 9800) - result.strays.begin(),
      5);
  EXPECT_TRUE(cleaned(scan, {.clean = false}).strays.empty());
}

TEST(Clean, KeepsARegionThatWasScannedSparsely) {
  const Shape& sphere = shape_named("sphere");
  Scan scan =
      part_of(virtual_scan(sphere, {.points = 20000}), [](const Vec3& p) { return p.x() > 0; });
  for (const Vec3& point : virtual_scan(sphere, {.points = 800, .seed = 2}).points)
    if (point.x() < 0) scan.points.push_back(point);
  EXPECT_LE(count(cleaned(scan).strays), 4);
  expect_sound(Staged(scan).solid.mesh, 0);
}

TEST(Clean, CountsRepeatedPointsButSamplesThemOnce) {
  Scan scan = virtual_scan(shape_named("torus"), {.points = 2000});
  const CleanScan once = cleaned(scan);
  for (int i = 0; i < 2000 * 20; ++i) scan.points.push_back(Vec3(scan.points[i]));
  const CleanScan repeated = cleaned(scan);
  EXPECT_EQ(count(repeated.points), 21 * count(once.points));
  EXPECT_EQ(repeated.samples.points, once.samples.points);
}

TEST(Clean, NamesWhatIsWrongWithPointsThatSpanNoSurface) {
  Scan line, volume;
  Random random(6);
  for (int i = 0; i < 3000; ++i) {
    line.points.emplace_back(i, 2 * i, 3 * i);
    volume.points.push_back(random.in_cube());
  }
  expect_refusal({}, "no points");
  expect_refusal({.points = {Vec3::Zero(), Vec3::Ones()}}, "Too few");
  expect_refusal({.points = std::vector<Vec3>(50, Vec3::Ones())}, "identical");
  expect_refusal(line, "one line");
  expect_refusal(volume, "fill a volume");
}

}  // namespace
}  // namespace alphasolid
