#include <cstdlib>

#include "geometry/numerics/random.h"
#include "measure/size.h"
#include "stages.h"

namespace alphasolid {
namespace {

Scan sphere_below(double height) {
  return part_of(virtual_scan(shape_named("sphere"), {.points = 8000}),
                 [&](const Vec3& point) { return point.z() < height; });
}

/// ALPHASOLID_SEEDS=300 runs it for longer.
TEST(Solid, HasTheShapesTopologyAtAnyPoseScaleDensityAndNoise) {
  const char* const asked = std::getenv("ALPHASOLID_SEEDS");
  const int seeds = asked != nullptr ? std::stoi(asked) : count(shapes());
  for (int seed = 0; seed < seeds; ++seed) {
    const Shape& shape = shapes()[seed % count(shapes())];
    SCOPED_TRACE(std::string(shape.name) + ", seed " + std::to_string(seed));
    Random random(seed);
    ScannerOptions options{.points = 8000 + random.below(14000),
                           .seed = static_cast<std::uint64_t>(seed)};
    options.scale = std::pow(10, 6 * random.uniform() - 3);
    options.pose.translate(100 * options.scale * random.in_cube());
    const Vec3 axis = random.in_cube().normalized();
    options.pose.rotate(Eigen::AngleAxisd(6 * random.uniform(), axis));
    options.noise = random.below(3) > 0 ? 0.005 * random.uniform() : 0;
    options.strays = random.below(2) > 0 ? 0.02 * random.uniform() : 0;
    options.density_ratio = 1 + 3 * random.uniform();
    const Staged staged(virtual_scan(shape, options));
    expect_sound(staged.solid.mesh, shape.genus, shape.components);
    EXPECT_GT(volume(staged.solid.mesh), 0);
  }
}

TEST(Solid, KeepsACavityHollow) {
  const Staged ball("hollow-ball", 8000);
  const double expected = 4 * kPi / 3 * (std::pow(0.8, 3) - std::pow(0.45, 3));
  EXPECT_NEAR(volume(ball.solid.mesh) * std::pow(ball.cleaned.frame.diameter, 3), expected,
              0.01 * expected);
}

TEST(Solid, ClosesARegularGridOnACube) {
  Scan grid;
  for (int i = 0; i < 21 * 21 * 21; ++i) {
    const Eigen::Vector3i at(i % 21, i / 21 % 21, i / 441);
    if (at.minCoeff() == 0 || at.maxCoeff() == 20) grid.points.emplace_back(at.cast<double>());
  }
  const Staged staged(grid);
  expect_sound(staged.solid.mesh, 0);
  EXPECT_NEAR(volume(staged.solid.mesh) * std::pow(staged.cleaned.frame.diameter, 3), 8000, 10);
}

TEST(Solid, JoinsStackedContours) {
  Scan slices =
      part_of(virtual_scan(shape_named("torus"), {.points = 100000}),
              [](const Vec3& point) { return std::abs(std::remainder(point.x(), 0.04)) < 0.002; });
  for (Vec3& point : slices.points) point.x() -= std::remainder(point.x(), 0.04);
  expect_sound(Staged(slices).solid.mesh, 1);
}

TEST(Solid, KeepsBothSidesOfALensWhoseEdgeIsThinnerThanTheSpacing) {
  Scan lens = virtual_scan(shape_named("sphere"), {.points = 6000});
  for (Vec3& point : lens.points) point.z() *= 0.06;
  expect_sound(Staged(lens).solid.mesh, 0);
}

TEST(Solid, KeepsAFlatSheetOpen) {
  Scan sheet;
  for (int i = 0; i < 40 * 40; ++i)
    sheet.points.emplace_back(Eigen::Vector3i(i % 40, i / 40, 7).cast<double>());
  const Staged staged(sheet);
  expect_sound(staged.solid.mesh, 0, 1, 1);
  EXPECT_NEAR(area(staged.solid.mesh) * square(staged.cleaned.frame.diameter), 39 * 39, 5);
}

TEST(Solid, ClosesASmallGapAndKeepsALargeOpening) {
  const Scan nicked = sphere_below(0.7965);
  expect_sound(Staged(nicked).solid.mesh, 0);
  expect_sound(Staged(sphere_below(0.78), {.holes = Holes::kKeep}).solid.mesh, 0, 1, 1);
  expect_sound(Staged(sphere_below(0.4), {.holes = Holes::kAuto}).solid.mesh, 0, 1, 1);
}

TEST(Solid, FillsAnOpeningByContinuingTheSurfaceAndMarksIt) {
  const Staged staged(sphere_below(0.65), {.holes = Holes::kFill});
  const Mesh& mesh = staged.solid.mesh;
  expect_sound(mesh, 0);
  EXPECT_LT(staged.farthest_from("sphere", mesh.vertices), 0.035) << "a flat lid would be 0.09 off";
  for (int t = 0; t < count(mesh.triangles); ++t) {
    const double height =
        staged.cleaned.frame.to_scan(point_at(mesh.corners(t), Vec3::Ones() / 3)).z();
    if (std::abs(height - 0.65) > 0.06) {
      ASSERT_EQ(staged.solid.filled[t] != 0, height > 0.65);
    }
  }
}

TEST(Solid, DoubtsAThinWallButNotASphere) {
  Scan scan = virtual_scan(shape_named("sphere"), {.points = 4000});
  EXPECT_TRUE(Staged(scan).solid.undersampled.empty());
  for (Vec3& point : scan.points) point.z() *= 0.06;
  EXPECT_FALSE(Staged(scan).solid.undersampled.empty());
}

}  // namespace
}  // namespace alphasolid
