#include "handles/cut_handles.h"

#include <gtest/gtest.h>

#include "../meshes.h"
#include "geometry/search/crossings.h"
#include "measure/topology.h"

namespace alphasolid {
namespace {

TEST(CutHandles, ClosesAPinholeAndLeavesARealHole) {
  Mesh mesh = torus_mesh(40);
  EXPECT_EQ(topology(cut_handles(mesh, 1, 0.5).mesh).genus, 1);

  for (Vec3& vertex : mesh.vertices) vertex.head<2>() -= 0.34 * vertex.head<2>().normalized();
  const Mesh closed = cut_handles(mesh, 1, 0.5).mesh;
  EXPECT_EQ(topology(closed), Topology({true, 1, 0, 0}));
  EXPECT_TRUE(crossing_triangles(closed).empty());
  EXPECT_EQ(count(cut_handles(mesh, 1, 0.5).cuts), 1);
  EXPECT_TRUE(cut_handles(mesh, 1, 0.5, [](const Vec3&) { return 0.01; }).cuts.empty());
}

}  // namespace
}  // namespace alphasolid
