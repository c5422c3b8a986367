#include "implicit/contour/cut_handles.h"

#include <gtest/gtest.h>

#include "../meshes.h"
#include "geometry/search/crossings.h"
#include "measure/topology.h"

namespace alphasolid {
namespace {

Contour plugged(const Mesh& mesh) {
  return cut_handles({mesh, mesh.vertices, std::vector<int>(mesh.vertices.size())}, 1, 0.5);
}

TEST(CutHandles, ClosesAPinholeAndLeavesARealHole) {
  Mesh mesh = torus_mesh(40);
  EXPECT_EQ(topology(plugged(mesh).mesh).genus, 1);

  for (Vec3& vertex : mesh.vertices) vertex.head<2>() -= 0.34 * vertex.head<2>().normalized();
  const Mesh closed = plugged(mesh).mesh;
  EXPECT_EQ(topology(closed), Topology({true, 1, 0, 0}));
  EXPECT_TRUE(crossing_triangles(closed).empty());
}

}  // namespace
}  // namespace alphasolid
