#include "bodies/bodies.h"

#include <gtest/gtest.h>

#include "bodies/own_axes.h"
#include "measure/size.h"

namespace alphasolid {
namespace {

/// Adds a prism from z = 0 to `height` over a convex outline, moved by `place`.
void add_prism(Mesh& mesh, const std::vector<Vec2>& outline, double height,
               const Eigen::Affine3d& place) {
  const int first = count(mesh.vertices), sides = count(outline);
  for (const double z : {0.0, height})
    for (const Vec2& corner : outline)
      mesh.vertices.push_back(place * Vec3(corner.x(), corner.y(), z));
  for (int k = 0; k < sides; ++k) {
    const int a = first + k, b = first + (k + 1) % sides;
    mesh.triangles.insert(mesh.triangles.end(), {{a, b, b + sides}, {a, b + sides, a + sides}});
    if (k > 0 && k + 1 < sides)
      mesh.triangles.insert(mesh.triangles.end(),
                            {{first, b, a}, {first + sides, a + sides, b + sides}});
  }
}

std::vector<Vec2> rectangle(double x, double y) { return {{0, 0}, {x, 0}, {x, y}, {0, y}}; }

Eigen::Affine3d askew() {
  return Eigen::Translation3d(7, -2, 3) * Eigen::AngleAxisd(0.9, Vec3(3, 1, 2).normalized());
}

TEST(Bodies, ACavityBelongsToTheBodyRoundItAndNotToOneInsideIt) {
  const auto at = [](double offset) {
    return Eigen::Affine3d(Eigen::Translation3d(Vec3::Constant(offset)));
  };
  Mesh mesh;
  add_prism(mesh, rectangle(1, 1), 1, at(2));
  add_prism(mesh, rectangle(4, 4), -4, at(1) * Eigen::Translation3d(0, 0, 4));  // It faces inward.
  add_prism(mesh, rectangle(10, 10), 10, at(0));
  add_prism(mesh, rectangle(3, 3), 3, at(20));
  mesh.triangles.pop_back();

  const std::vector<Body> bodies = bodies_of(mesh);
  ASSERT_EQ(bodies.size(), 3);
  EXPECT_NEAR(bodies[0].volume, 1000 - 64, 1e-9);
  EXPECT_NEAR(bodies[0].area, 600 + 96, 1e-9);
  EXPECT_NEAR(bodies[0].centre.x(), (1000 * 5 - 64 * 3) / 936.0, 1e-9);
  EXPECT_EQ(bodies[0].cavities.size(), 1);
  EXPECT_NEAR(bodies[1].volume, 1, 1e-9);
  EXPECT_FALSE(bodies[2].closed);
  std::vector<int> sources;
  EXPECT_NEAR(volume(part_of(mesh, bodies[0].triangles, sources)), 936, 1e-9);
}

TEST(OwnAxes, AParcelHasItsOwnSizeAndLiesOnItsLargestFace) {
  Mesh mesh;
  add_prism(mesh, rectangle(3, 4), 6, askew());
  EXPECT_TRUE(own_size(mesh).isApprox(Vec3(6, 4, 3), 1e-9));
  const auto standing_box = [&](const std::optional<Vec3>& down) {
    Box box;
    for (const Vec3& vertex : mesh.vertices) box.extend(standing_motion(mesh, down) * vertex);
    return box;
  };
  EXPECT_LT(standing_box({}).min().norm(), 1e-9);
  EXPECT_TRUE(standing_box({}).max().isApprox(Vec3(6, 4, 3), 1e-9));
  EXPECT_TRUE(
      standing_box(askew().linear() * Vec3(0.03, 0, 1)).max().isApprox(Vec3(4, 3, 6), 1e-9));
}

TEST(OwnAxes, ARoundPartHasItsOriginOnItsAxis) {
  std::vector<Vec2> circle(200);
  for (int k = 0; k < count(circle); ++k)
    circle[k] = Eigen::Rotation2Dd(2 * kPi * k / count(circle)) * Vec2(5, 0);
  Mesh mesh;
  add_prism(mesh, circle, 2, askew());
  const Eigen::Isometry3d motion = standing_motion(mesh, {});
  for (const Vec3& vertex : mesh.vertices)
    ASSERT_NEAR((motion * vertex).head<2>().norm(), 5, 0.005);
  EXPECT_NEAR((motion * (askew() * Vec3(0, 0, 1))).z(), 1, 1e-9);
}

}  // namespace
}  // namespace alphasolid
