#include "solid/cells/alpha_family.h"

#include "geometry/error.h"
#include "geometry/search/point_tree.h"
#include "measure/size.h"
#include "stages.h"

namespace alphasolid {
namespace {

Samples samples_of(std::string_view shape, int points) {
  return {.points = virtual_scan(shape_named(shape), {.points = points}).points};
}

/// Theorem 6.1: if every ball of radius rho on the surface holds a sample, and no such ball meets
/// the surface twice, the alpha-solid has the surface's topology and lies within rho of it.
void expect_theorem(std::string_view name, int points, double rho) {
  const Shape& shape = shape_named(name);
  const Samples samples = samples_of(name, points);
  const PointTree tree(samples.points);
  for (const Vec3& place : virtual_scan(shape, {.points = 20000, .seed = 9}).points)
    ASSERT_LT(tree.nearest(place).squared_distance, square(rho));

  const AlphaFamily family(samples);
  const Mesh mesh = boundary(family.triangulation(), family.solid(rho));
  expect_sound(mesh, shape.genus);
  EXPECT_EQ(count(mesh.triangles), 2 * points - 4 + 4 * shape.genus) << "every sample is a vertex";
  for (int t = 0; t < count(mesh.triangles); ++t)
    ASSERT_LT(std::abs(shape.signed_distance(point_at(mesh.corners(t), Vec3::Ones() / 3))), rho);
}

TEST(AlphaFamily, MeetsTheSamplingTheoremOnASphere) { expect_theorem("sphere", 2000, 0.3); }
TEST(AlphaFamily, MeetsTheSamplingTheoremOnATorus) { expect_theorem("torus", 3000, 0.17); }

TEST(AlphaFamily, RunsFromNothingToTheConvexHull) {
  const AlphaFamily family(samples_of("torus", 2000));
  const auto solid_at = [&](double radius) {
    return boundary(family.triangulation(), family.solid(radius));
  };
  EXPECT_TRUE(solid_at(1e-5).triangles.empty());
  EXPECT_TRUE(family.shape(1e-5).triangles.empty());
  const Mesh hull = solid_at(family.largest_radius());
  expect_sound(hull, 0);
  // A cylinder, and half a disc turned about it.
  const double expected = kPi * 0.36 * 0.5 + kPi * kPi * 0.0625 * (0.6 + 4 * 0.25 / (3 * kPi));
  EXPECT_NEAR(volume(hull), expected, 0.02 * expected);
}

TEST(AlphaFamily, FindsByBinarySearchARadiusThatKeepsTheHole) {
  const AlphaFamily family(samples_of("torus", 3000));
  expect_sound(boundary(family.triangulation(), family.solid(family.searched_radius())), 1);
}

TEST(AlphaFamily, LetsWeightsCloseACoarseScanAtASmallerRadius) {
  Samples samples = samples_of("sphere", 500);
  const auto enclosed = [&] {
    const AlphaFamily family(samples);
    const Mesh mesh = boundary(family.triangulation(), family.solid(0.05));
    return mesh.triangles.empty() ? 0 : volume(mesh);
  };
  EXPECT_LT(enclosed(), 0.1);
  samples.weights.assign(500, square(0.3));
  EXPECT_GT(enclosed(), 2);
}

TEST(PlainAlphaSolid, FillsTheHoleAtALargeAlphaAndIsRefusedAtATinyOne) {
  const Scan scan = virtual_scan(shape_named("torus"), {.points = 3000});
  expect_sound(Staged(scan, {.alpha = 0.1}).solid.mesh, 1);
  expect_sound(Staged(scan, {.alpha = 1, .sculpt = false}).solid.mesh, 0);
  EXPECT_THROW(Staged(scan, {.alpha = 1e-6}), InputError);
}

TEST(Sculpturing, BringsThePointsOfAConcaveEdgeToTheBoundary) {
  const Scan scan = virtual_scan(shape_named("bracket"), {.points = 12000});
  const Staged plain(scan, {.alpha = 0.035, .sculpt = false}), sculpted(scan, {.alpha = 0.035});
  const int samples = count(plain.cleaned.samples.points);
  const int buried = samples - count(plain.solid.mesh.vertices);
  EXPECT_GT(buried, 20);
  EXPECT_LT(samples - count(sculpted.solid.mesh.vertices), buried / 10);
  EXPECT_EQ(topology(sculpted.solid.mesh), topology(plain.solid.mesh));
}

}  // namespace
}  // namespace alphasolid
