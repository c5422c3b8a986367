#include <gtest/gtest.h>

#include "geometry/error.h"
#include "geometry/numerics/random.h"
#include "inspect/best_fit.h"
#include "inspect/cut.h"
#include "inspect/openings.h"
#include "inspect/section.h"
#include "inspect/upright.h"
#include "measure/size.h"
#include "measure/topology.h"
#include "meshes.h"
#include "scanner/table_scan.h"

namespace alphasolid::inspect {
namespace {

PaintedMesh plain(Mesh mesh) { return {{std::move(mesh)}}; }

Mesh cut_mesh(const Mesh& mesh, const Vec3& up, double level) {
  return cut_and_cap(plain(mesh), Plane(up.normalized(), -level)).tessellation.mesh;
}

TEST(Cut, HalvesACubeThroughItsCentreWhateverTheDirection) {
  // The last two pass through vertices and along edges.
  for (const Vec3& up : {Vec3(0, 0, 1), Vec3(0.3, -0.5, 0.7), Vec3(1, 1, 0), Vec3(1, 1, 2)}) {
    const Mesh half = cut_mesh(cube_mesh(), up, 0);
    EXPECT_EQ(topology(half), (Topology{.components = 1}));
    EXPECT_NEAR(volume(half), 0.5, 1e-5);
  }
}

TEST(Cut, CapsARingWithAHoleAndTwoEndsWithTwoDiscs) {
  const Mesh torus = torus_mesh(48);
  for (const auto& [up, genus] : {std::pair(Vec3(0, 0, 1), 1), std::pair(Vec3(1, 0, 0), 0)}) {
    const Mesh half = cut_mesh(torus, up, 0);
    EXPECT_EQ(topology(half), (Topology{.components = 1, .genus = genus}));
    EXPECT_NEAR(volume(half), volume(torus) / 2, 1e-5);
  }
}

TEST(Cut, KeepsTheWholeOrRefusesWhenItMisses) {
  EXPECT_NEAR(volume(cut_mesh(cube_mesh(), Vec3::UnitZ(), -0.5)), 1, 1e-5);
  EXPECT_NEAR(volume(cut_mesh(cube_mesh(), Vec3::UnitZ(), -2)), 1, 1e-12);
  EXPECT_THROW(cut_mesh(cube_mesh(), Vec3::UnitZ(), 0.5), InputError);
}

TEST(Cut, ClosesAnOpenBaseFromAboveItsRimButNotFromTheSide) {
  Mesh box = cube_mesh();
  box.triangles.erase(box.triangles.begin(), box.triangles.begin() + 2);
  ASSERT_EQ(opening_places(box).size(), 1U);
  EXPECT_LT((opening_places(box)[0] - Vec3(0, 0, -0.5)).norm(), 1e-12);
  EXPECT_NEAR(volume(cut_mesh(box, Vec3::UnitZ(), -0.25)), 0.75, 1e-12);
  EXPECT_TRUE(topology(cut_mesh(box, Vec3::UnitZ(), -0.25)).closed());
  EXPECT_EQ(topology(cut_mesh(box, Vec3::UnitX(), 0.1)).boundary_loops, 1);
}

TEST(Cut, InterpolatesFields) {
  PaintedMesh whole = plain(torus_mesh(12));
  Field& height = whole.fields.emplace_back();
  for (const Vec3& vertex : whole.tessellation.mesh.vertices)
    height.values.push_back(static_cast<float>(vertex.z()));
  const CutMesh cut = cut_and_cap(whole, Plane(Vec3(0.6, 0, 0.8), 0.1));
  for (int v = 0; v < count(cut.tessellation.mesh.vertices); ++v)
    ASSERT_NEAR(cut.fields[0].values[v], cut.tessellation.mesh.vertices[v].z(), 1e-6);
}

TEST(Section, OfATorusIsTwoCirclesThatRunOppositeWays) {
  std::vector<double> areas;
  for (const auto& [strokes, closed] : section_of(torus_mesh(200), Plane(Vec3::UnitZ(), -0.15))) {
    ASSERT_TRUE(closed);
    double& area = areas.emplace_back();
    const std::vector<Vec3>& points = strokes.at(0).points;
    for (int k = 1; k < count(points); ++k) area += points[k - 1].cross(points[k]).z() / 2;
  }
  ASSERT_EQ(areas.size(), 2U);
  EXPECT_NEAR(std::max(areas[0], areas[1]), kPi * square(0.6 + 0.2), 2e-3);
  EXPECT_NEAR(std::min(areas[0], areas[1]), -kPi * square(0.6 - 0.2), 2e-3);
}

/// A torus with no symmetry.
Mesh warped_ring() {
  Mesh ring = torus_mesh(60);
  for (Vec3& p : ring.vertices)
    p = Vec3(p.x() + 0.2 * square(p.y()), 0.8 * p.y(),
             p.z() * (1 + p.x()) + 0.4 * (p.x() + p.y()) * p.y()) /
        2;
  return ring;
}

TEST(BestFit, FindsAnyPoseOfTheWholeOrOfAPartDespiteADent) {
  const Mesh ring = warped_ring();
  Random random(3);
  for (const double seen_up_to : {1.0, 0.1}) {
    const Eigen::Isometry3d truth =
        Eigen::Translation3d(0.2 * random.in_cube()) *
        Eigen::AngleAxisd(2 + random.uniform(), random.in_cube().normalized());
    std::vector<Vec3> points;
    for (int t = 0; t < count(ring.triangles); ++t) {
      const auto [a, b, c] = ring.corners(t);
      const Vec3 point = (a + b + c) / 3;
      const double dent = point.x() < -0.3 && point.z() > 0 ? 0.01 : 0;
      if (point.y() < seen_up_to)
        points.push_back(truth.inverse() * (point - dent * ring.area_normal(t).normalized()));
    }
    Progress silent;
    const Eigen::Isometry3d found = best_fit(points, ring, Eigen::Isometry3d::Identity(), silent);
    EXPECT_LT((found.matrix() - truth.matrix()).norm(), 1e-4) << seen_up_to;
  }
}

TEST(BestFit, LeavesASymmetricShapeAsItLies) {
  const Mesh cube = cube_mesh();
  const Scan scan = virtual_scan(shape_named("cube"), {.points = 3000, .noise = 0.002});
  Progress silent;
  const Eigen::Isometry3d found =
      best_fit(scan.points, cube, Eigen::Isometry3d::Identity(), silent);
  EXPECT_LT((found.matrix() - Eigen::Matrix4d::Identity()).norm(), 2e-3);
}

TEST(Upright, IsAwayFromTheSideThatWasNotSeenOrFromTheTable) {
  const Mat3 turn = Eigen::AngleAxisd(2, Vec3(1, 2, 2) / 3).toRotationMatrix();
  Scan open = virtual_scan(shape_named("sphere"));
  EXPECT_FALSE(upward_direction(open));
  std::erase_if(open.points, [](const Vec3& point) { return point.z() < -0.5; });
  for (Scan scan : {open, table_scan(shape_named("cover"), 2, {.points = 30'000})}) {
    for (Vec3& point : scan.points) point = turn * point;
    EXPECT_LT(angle_between(upward_direction(scan).value(), turn.col(2)), radians(10));
  }
}

}  // namespace
}  // namespace alphasolid::inspect
