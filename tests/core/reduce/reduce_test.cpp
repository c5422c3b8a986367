#include "scanner/range_scanner.h"
#include "stages.h"

namespace alphasolid {
namespace {

int vertices_of_kind(const TaggedMesh& tagged, VertexKind kind) {
  return static_cast<int>(std::count(tagged.kinds.begin(), tagged.kinds.end(), kind));
}

TEST(Reduce, PutsBackTheEdgesAndCornersOfACube) {
  Staged cube("cube", 6000);
  const TaggedMesh reduced = cube.reduced();
  const Frame& frame = cube.cleaned.frame;
  expect_sound(reduced.mesh, 0);
  EXPECT_LE(count(reduced.mesh.triangles), 24);
  EXPECT_NEAR(length_of(reduced.sharp_edges, reduced.mesh) * frame.diameter, 12, 0.05);
  ASSERT_EQ(vertices_of_kind(reduced, VertexKind::kCorner), 8);
  for (int v = 0; v < count(reduced.kinds); ++v) {
    if (reduced.kinds[v] != VertexKind::kCorner) continue;
    EXPECT_LT((frame.to_scan(reduced.mesh.vertices[v]).cwiseAbs() - Vec3::Constant(0.5)).norm(),
              0.004);
  }
  for (const auto& normals : reduced.normals)
    for (const Vec3& normal : normals) EXPECT_GT(normal.cwiseAbs().maxCoeff(), 0.9999);
}

TEST(Reduce, FindsNoCreaseOnACoarseTube) {
  Staged knot("knot", 10000);
  EXPECT_TRUE(knot.reduced(0.01).sharp_edges.empty());
}

TEST(Reduce, TagsTheTipOfAConeAsSingular) {
  const TaggedMesh cone = Staged("cone", 8000).reduced();
  EXPECT_EQ(vertices_of_kind(cone, VertexKind::kSingular), 1);
  EXPECT_EQ(vertices_of_kind(cone, VertexKind::kCorner), 0);
}

TEST(Reduce, KeepsEveryPointWithinTheToleranceAndGrowsAsThatShrinks) {
  Staged bracket("bracket", 25000);
  ASSERT_LT(count(bracket.cleaned.samples.points), count(bracket.cleaned.points));
  int fewer = 0;
  for (const double tolerance : {0.01, 0.002}) {
    const Mesh mesh = bracket.reduced(tolerance).mesh;
    expect_sound(mesh, shape_named("bracket").genus);
    EXPECT_LE(deviation(bracket.cleaned.points, mesh).max, tolerance);
    EXPECT_GT(count(mesh.triangles), fewer);
    fewer = count(mesh.triangles);
  }
}

TEST(Reduce, ACubeWhoseDepthsCameInStepsKeepsEveryEdge) {
  Staged cube(range_scan(shape_named("cube"), {.views = 10, .pitch = 0.02, .steps = 0.017}));
  const TaggedMesh reduced = cube.reduced();
  EXPECT_NEAR(length_of(reduced.sharp_edges, reduced.mesh) * cube.cleaned.frame.diameter, 12, 0.5);
}

}  // namespace
}  // namespace alphasolid
