#include <gtest/gtest.h>

#include "../meshes.h"
#include "geometry/numerics/random.h"
#include "measure/deviation.h"
#include "measure/size.h"
#include "measure/topology.h"
#include "scanner/shapes.h"

namespace alphasolid {
namespace {

TEST(Topology, CountsHandlesBodiesAndOpenings) {
  EXPECT_EQ(topology(cube_mesh()), (Topology{true, 1, 0, 0}));
  Mesh mesh = torus_mesh(8);
  EXPECT_EQ(topology(mesh), (Topology{true, 1, 0, 1}));
  mesh.triangles.pop_back();
  const int first = count(mesh.vertices);
  mesh.vertices.insert(mesh.vertices.end(), {{5, 0, 0}, {6, 0, 0}, {5, 1, 0}, {9, 9, 9}});
  mesh.triangles.push_back({first, first + 1, first + 2});
  EXPECT_EQ(topology(mesh), (Topology{true, 2, 2, 1}));
}

TEST(Topology, RejectsFlippedRepeatedAndPinchedTriangles) {
  Mesh flipped = cube_mesh(), repeated = cube_mesh();
  std::swap(flipped.triangles[3][0], flipped.triangles[3][1]);
  repeated.triangles.push_back(repeated.triangles[0]);
  const Mesh pinched{std::vector<Vec3>(5, Vec3::Zero()), {{0, 1, 2}, {0, 3, 4}}};
  EXPECT_FALSE(topology(flipped).manifold);
  EXPECT_FALSE(topology(repeated).manifold);
  EXPECT_FALSE(topology(pinched).manifold);
}

TEST(Size, IsExactFarFromTheOrigin) {
  Mesh mesh = cube_mesh();
  for (Vec3& vertex : mesh.vertices) vertex = 2 * vertex + Vec3::Constant(5e6);
  EXPECT_DOUBLE_EQ(area(mesh), 24);
  EXPECT_DOUBLE_EQ(volume(mesh), 8);
}

TEST(Deviation, MatchesTheCubesSignedDistance) {
  Random random(1);
  std::vector<Vec3> points(3000);
  for (Vec3& point : points) point = random.in_cube();
  points[17] = {3.5, 4.5, 0};
  const Deviation found = deviation(points, cube_mesh());
  for (int i = 0; i < count(points); ++i)
    ASSERT_NEAR(found.distances[i], shape_named("cube").signed_distance(points[i]), 1e-6);
  EXPECT_EQ(found.worst, 17);
  EXPECT_DOUBLE_EQ(found.max, 5);
}

}  // namespace
}  // namespace alphasolid
