#include <gtest/gtest.h>

#include "measure/deviation.h"
#include "meshes.h"
#include "subdivision/limit_surface.h"
#include "subdivision/region.h"

namespace alphasolid {
namespace {

/// A torus with a closed regular crease, and a branch from it that bends and ends in a dart.
HalfEdgeMesh creased_torus() {
  std::vector<Edge> sharp = {{0, 8}, {8, 17}, {17, 25}};
  for (int j = 0; j < 8; ++j) sharp.push_back({32 + j, 32 + (j + 1) % 8});
  sharp.push_back({25, 33});
  return HalfEdgeMesh(torus_mesh(8), sharp);
}

TEST(Loop, TellsTheFiveKindsOfVertexApart) {
  const HalfEdgeMesh mesh = creased_torus();
  EXPECT_EQ(loop_kind(mesh, VertexId(3)), LoopKind::kSmooth);
  EXPECT_EQ(loop_kind(mesh, VertexId(0)), LoopKind::kDart);
  EXPECT_EQ(loop_kind(mesh, VertexId(36)), LoopKind::kRegularCrease);
  EXPECT_EQ(loop_kind(mesh, VertexId(8)), LoopKind::kIrregularCrease);
  EXPECT_EQ(loop_kind(mesh, VertexId(33)), LoopKind::kCorner);
}

TEST(Loop, GivesAControlVertexTheSameLimitFromEveryLevel) {
  const HalfEdgeMesh mesh = creased_torus();
  const Mesh early = Refined(mesh, 1).limit_mesh(), late = Refined(mesh, 4).limit_mesh();
  // From 1, since the paper gives a dart the smooth mask, which is close but not exact.
  for (int v = 1; v < mesh.vertex_count(); ++v)
    EXPECT_LT((early.vertices[v] - late.vertices[v]).norm(), 1e-12) << v;
}

TEST(Loop, TurnsARegularCreaseIntoACubicBSpline) {
  std::vector<Edge> ring(8);
  for (int j = 0; j < 8; ++j) ring[j] = {j, (j + 1) % 8};
  const Mesh control = torus_mesh(8);
  const Refined refined(HalfEdgeMesh(control, ring), 1);
  const Mesh limit = refined.limit_mesh();
  const auto& p = control.vertices;
  EXPECT_LT((limit.vertices[1] - (p[0] + 4 * p[1] + p[2]) / 6).norm(), 1e-12);
  const Vec3 halfway = (p[0] + 23 * p[1] + 23 * p[2] + p[3]) / 48;
  EXPECT_EQ(std::count_if(limit.vertices.begin(), limit.vertices.end(),
                          [&](const Vec3& point) { return (point - halfway).norm() < 1e-12; }),
            1);
}

TEST(Loop, LeavesAMeshWithOnlySharpEdgesAsItIs) {
  HalfEdgeMesh cube(cube_mesh());
  for (const HalfEdgeId h : cube.edges()) cube.set_sharp(h, true);
  EXPECT_LT(deviation(Refined(cube, 3).limit_mesh().vertices, cube_mesh()).max, 1e-12);
}

TEST(Loop, HasNormalsThatTheFacesOfAFineLevelApproach) {
  const Tessellation fine = Refined(creased_torus(), 5).tessellation();
  int apart = 0;
  for (int t = 0; t < count(fine.mesh.triangles); ++t)
    for (const Vec3f& normal : fine.normals[t])
      apart += angle_between(normal.cast<double>(), fine.mesh.area_normal(t)) > radians(4) ? 1 : 0;
  EXPECT_LT(apart, count(fine.mesh.triangles) / 1000)
      << "only a few special vertices converge slowly";
}

TEST(Region, IsTheSameAsThatPartOfTheWholeSurface) {
  const HalfEdgeMesh mesh = creased_torus();
  const Mesh whole = Refined(mesh, kSearchLevels).limit_mesh();
  for (const FaceId face : mesh.faces()) {
    const Region region(mesh, {}, {face}, {});
    for (int small = 0; small < kSmallFaces; ++small)
      for (int k = 0; k < 3; ++k)
        ASSERT_LT((region.corners(small)[k] - whole.corners(kSmallFaces * face + small)[k]).norm(),
                  1e-6);
  }
}

}  // namespace
}  // namespace alphasolid
