#include "geometry/half_edge/mesh_edits.h"

#include <gtest/gtest.h>

#include "geometry/half_edge/crossing_guard.h"
#include "geometry/numerics/random.h"
#include "geometry/search/crossings.h"
#include "measure/topology.h"
#include "meshes.h"

namespace alphasolid {
namespace {

std::optional<MeshEdit> random_edit(const HalfEdgeMesh& mesh, Random& random) {
  const std::vector<HalfEdgeId> edges = mesh.edges();
  const HalfEdgeId h = edges[random.below(count(edges))];
  const int choice = random.below(6);
  if (choice == 0) return plan_split(mesh, h);
  if (choice == 1) return plan_flip(mesh, h);
  if (choice == 2) return plan_retag(mesh, h);
  return plan_collapse(mesh, h);
}

TEST(MeshEdits, KeepTheTopologyDownToTheSmallestMesh) {
  Mesh holed = torus_mesh(8);
  holed.triangles.resize(holed.triangles.size() - 6);
  for (const Mesh& start : {cube_mesh(), torus_mesh(8), holed}) {
    HalfEdgeMesh mesh(start);
    Random random(3);
    for (int step = 0; step < 600; ++step) {
      if (const auto edit = random_edit(mesh, random)) mesh.apply(*edit);
      const Mesh now = mesh.compact();
      ASSERT_EQ(topology(now), topology(start));
      ASSERT_EQ(count(now.vertices), mesh.vertex_count());
    }
  }
}

TEST(MeshEdits, KeepACreaseWholeWhenItIsSplitAndCollapsed) {
  HalfEdgeMesh mesh(torus_mesh(8), std::vector<Edge>{{0, 1}, {1, 2}});
  const VertexId middle =
      mesh.apply(plan_split(mesh, mesh.find_edge(VertexId(0), VertexId(1)))).vertex;
  EXPECT_EQ(count(mesh.compact_sharp_edges()), 3);
  if (const auto edit = plan_collapse(mesh, mesh.find_edge(VertexId(1), middle))) mesh.apply(*edit);
  EXPECT_EQ(count(mesh.compact_sharp_edges()), 2);
  EXPECT_EQ(mesh.sharp_edges_at(VertexId(1)), 2);
}

TEST(Crossings, AreFoundWhereACornerIsPushedThroughTheCube) {
  Mesh cube = cube_mesh();
  EXPECT_TRUE(crossing_triangles(cube).empty());
  cube.vertices[7] = {0.1, -0.1, -0.9};
  EXPECT_FALSE(crossing_triangles(cube).empty());
}

TEST(Crossings, IncludeAFaceThatIsFoldedFlatOnItsNeighbour) {
  const Mesh folded{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0.2, 0.5, 0}}, {{0, 1, 2}, {1, 0, 3}}};
  EXPECT_EQ(crossing_triangles(folded), (std::vector{0, 1}));
}

TEST(CrossingGuard, LetsNoRandomMoveCrossTheMesh) {
  HalfEdgeMesh mesh(torus_mesh(10));
  CrossingGuard guard(mesh);
  Random random(4);
  int made = 0;
  for (int step = 0; step < 600; ++step) {
    MeshEdit move = plan_move(mesh, VertexId(random.below(100)));
    move.position += 0.5 * random.in_cube();
    made += guard.try_apply(move) ? 1 : 0;
  }
  EXPECT_GT(made, 50);
  EXPECT_LT(made, 550);
  EXPECT_TRUE(crossing_triangles(mesh.compact()).empty());
}

}  // namespace
}  // namespace alphasolid
