#include "apatch/apatch.h"

#include "apatch/refine.h"
#include "geometry/error.h"
#include "geometry/numerics/random.h"
#include "geometry/parallel.h"
#include "stages.h"

namespace alphasolid {
namespace {

std::unique_ptr<APatchSurface> fitted(Staged& staged, double tolerance = kUsualTolerance) {
  return fit_apatches(staged.reduced(tolerance), staged.cleaned, {.tolerance = tolerance},
                      staged.progress);
}

/// Has flat faces, tubes, creases and corners.
const APatchSurface& bracket() {
  static const auto surface = [] {
    Staged staged("bracket", 15000);
    return fitted(staged);
  }();
  return *surface;
}

std::vector<Vec3> crease_points(const Tessellation& fine) {
  std::vector<Vec3> points;
  for (const Edge& edge : fine.sharp_edges) points.push_back(fine.mesh.vertices[edge[0]]);
  return points;
}

Vec3 gradient_in(const HullCell& cell, const Vec3& point) {
  return 3 * cell.coordinates.gradient(cell.cubic.tangent(cell.coordinates.of_point(point)));
}

TEST(APatches, AllMeetTheSingleSheetSignConditions) {
  const auto& cells = bracket().hull().cells();
  ASSERT_GT(count(cells), 1000);
  for (int c = 0; c < count(cells); ++c) {
    // The layers run from a base face to the apex, or from a base edge to the opposite edge.
    const int corners_on_base = SimplicialHull::is_edge_cell(c) ? 2 : 3;
    for (int i = 0; i < 4; ++i)
      for (int j = 0; j < 4; ++j)
        for (int k = corners_on_base; k < 4; ++k)
          ASSERT_GT(SimplicialHull::side_of_cell(c) * cells[c].cubic(i, j, k), 0) << c;
  }
}

TEST(APatches, AgreeInValueAndGradientAcrossEveryFaceThatTwoCellsShare) {
  const SimplicialHull& hull = bracket().hull();
  Random random(7);
  for (int c = 0; c < count(hull.cells()); ++c) {
    const HullCell& cell = hull.cells()[c];
    for (int corner = 0; corner < 4; ++corner) {
      if (hull.neighbour(c, corner) < 0) continue;
      const HullCell& other = hull.cells()[hull.neighbour(c, corner)];
      Vec4 weights;
      for (int k = 0; k < 4; ++k) weights[k] = k == corner ? 0 : 0.1 + random.uniform();
      weights /= weights.sum();
      Vec3 point = Vec3::Zero();
      for (int k = 0; k < 4; ++k) point += weights[k] * cell.corners[k];
      ASSERT_NEAR(cell.cubic.value(weights), other.cubic.value(other.coordinates.of_point(point)),
                  1e-9);
      ASSERT_LT((gradient_in(cell, point) - gradient_in(other, point)).norm(), 1e-6)
          << c << ' ' << corner;
    }
  }
}

TEST(APatches, AreWhatTheMeshShows) {
  const Tessellation& fine = bracket().tessellation();
  expect_sound(fine.mesh, shape_named("bracket").genus);
  for (int t = 0; t < count(fine.mesh.triangles); ++t) {
    const auto [position, normal] = bracket().evaluate(t, Vec3::Ones() / 3);
    const HullCell& cell = bracket().hull().cells()[fine.patches[t]];
    const Vec4 at = cell.coordinates.of_point(position);
    ASSERT_GT(at.minCoeff(), -1e-6);
    ASSERT_NEAR(cell.cubic.value(at), 0, 1e-9);
    ASSERT_GT(normal.dot(gradient_in(cell, position).normalized()), 1 - 1e-9);
    ASSERT_LT((position - point_at(fine.mesh.corners(t), Vec3::Ones() / 3)).norm(),
              kUsualTolerance / 2);
  }
}

TEST(APatches, GiveACubeFlatFacesAndTwelveStraightCreases) {
  Staged cube("cube", 6000);
  const Tessellation fine = fitted(cube)->tessellation();
  EXPECT_LT(cube.farthest_from("cube", fine.mesh.vertices), 1e-4);
  EXPECT_NEAR(length_of(fine.sharp_edges, fine.mesh) * cube.cleaned.frame.diameter, 12, 0.005);
  for (const auto& normals : fine.normals)
    for (const Vec3f& normal : normals) ASSERT_GT(normal.cwiseAbs().maxCoeff(), 1 - 1e-6);
}

TEST(APatches, GiveACylinderTwoRoundCreases) {
  for (const unsigned seed : {1, 4, 5}) {
    Staged cylinder(virtual_scan(shape_named("cylinder"), {.points = 8000, .seed = seed}));
    const Tessellation fine = fitted(cylinder)->tessellation();
    const Frame& frame = cylinder.cleaned.frame;
    EXPECT_NEAR(length_of(fine.sharp_edges, fine.mesh) * frame.diameter, 2 * kPi, 0.01) << seed;
    for (const Vec3& point : crease_points(fine)) {
      ASSERT_NEAR(frame.to_scan(point).head<2>().norm(), 0.5, 0.001) << seed;
      ASSERT_NEAR(std::abs(frame.to_scan(point).z()), 0.6, 0.001) << seed;
    }
  }
}

TEST(APatches, GiveAConeItsTip) {
  Staged cone("cone", 8000);
  const Mesh mesh = fitted(cone)->tessellation().mesh;
  const Vec3 top = *std::max_element(mesh.vertices.begin(), mesh.vertices.end(),
                                     [](const Vec3& a, const Vec3& b) { return a.z() < b.z(); });
  EXPECT_LT((cone.cleaned.frame.to_scan(top) - Vec3(0, 0, 0.7)).norm(), 0.015);
  EXPECT_LT(cone.farthest_from("cone", mesh.vertices), kUsualTolerance);
}

TEST(APatches, GiveAThinTubeAMeshWithNoVisibleKinks) {
  Staged staged("knot", 10000);
  const auto surface = fit_apatches(staged.reduced(0.01), staged.cleaned, {0.01}, staged.progress);
  const HalfEdgeMesh mesh(surface->tessellation().mesh);
  double kinked = 0;
  for (const HalfEdgeId h : mesh.edges())
    if (std::abs(mesh.bend(h)) > radians(30)) kinked += mesh.along(h).norm();
  EXPECT_LT(kinked, 0.05);
}

TEST(APatches, KeepThePromiseOnANoisyOpenScanWithStrays) {
  const Scan scan =
      virtual_scan(shape_named("coral"), {.points = 25000, .noise = 0.002, .strays = 0.01});
  Staged staged(part_of(scan, [](const Vec3& point) { return point.z() < 0.2; }),
                {.holes = Holes::kAuto});
  const Mesh mesh = fitted(staged)->tessellation().mesh;
  const Topology solid = topology(staged.solid.mesh);
  ASSERT_GT(solid.boundary_loops, 0);
  expect_sound(mesh, solid.genus, solid.components, solid.boundary_loops);
  EXPECT_LE(deviation(staged.cleaned.points, mesh).max,
            promised_tolerance(staged.cleaned, kUsualTolerance));
}

TEST(APatches, OverFlattenedFacesAreTheBaseMeshItself) {
  ControlNet net(Staged("torus", 3000).reduced(0.02));
  std::vector<int> strikes(net.mesh.face_slots());
  FitData data{.stiffness = std::vector<double>(strikes.size(), 1)};
  Refiner refiner(net, data, strikes);
  for (const FaceId face : net.mesh.faces()) refiner.flatten(face);
  const SimplicialHull hull(net);
  EXPECT_TRUE(hull.faulty_faces().empty());
  const Flags all(net.mesh.face_slots(), true);
  Tiling tiling(kUsualTolerance);
  tiling.update(net.mesh, hull, all);
  for (const Tile& tile : tiling.tiles()) EXPECT_FALSE(tile.faulty);
  const Mesh joined = join_tiles(net.mesh, tiling, all).fine.mesh;
  EXPECT_LT(deviation(joined.vertices, net.mesh.compact()).max, 1e-9);
}

TEST(APatches, RetiledWhereTheyChangedAreWhatTilingAfreshGives) {
  ControlNet net = bracket().net();
  std::vector<int> strikes(net.mesh.face_slots());
  FitData data{.stiffness = std::vector<double>(strikes.size(), 1),
               .pinned = Flags(net.singular.size()),
               .tolerance = kUsualTolerance / 10,
               .most_faces = 2 * net.mesh.face_count()};
  SimplicialHull hull(net);
  Tiling tiling(kUsualTolerance);
  tiling.update(net.mesh, hull, Flags(strikes.size(), true));
  Random random(3);
  for (int change = 0; change < 20; ++change) {
    const std::vector<FaceId> faces = net.mesh.faces();
    const FaceId face = faces[random.below(count(faces))];
    net.mesh.move(net.mesh.from(side_of(face, 0)),
                  net.mesh.corners(face)[0] + 1e-4 * random.in_cube());
    strikes[face] = change % 8;  // For each of the remedies.
    Refiner(net, data, strikes).mend(face);
    SimplicialHull changed(net, &hull);
    const Flags laid = tiling.update(net.mesh, changed, changed.differences_from(hull));
    hull = std::move(changed);

    EXPECT_LT(std::count(laid.begin(), laid.end(), 1), count(laid) / 2);
    const Mesh kept = join_tiles(net.mesh, tiling, Flags(laid.size(), true)).fine.mesh;
    const Mesh fresh = tessellate(net.mesh, hull, kUsualTolerance).fine.mesh;
    const Flags wrong = hull.differences_from(SimplicialHull(net));
    ASSERT_EQ(std::count(wrong.begin(), wrong.end(), 1), 0) << change;
    ASSERT_EQ(kept.triangles, fresh.triangles) << change;
    ASSERT_EQ(kept.vertices, fresh.vertices) << change;
  }
}

TEST(APatches, AreTheSameOnAnyNumberOfThreads) {
  const Scan scan =
      virtual_scan(shape_named("duck"), {.points = 22000, .noise = 0.002, .strays = 0.01});
  const auto record_on = [&](int threads) {
    set_thread_count(threads);
    Staged staged(scan);
    return fitted(staged)->record();
  };
  const SurfaceRecord several = record_on(3), one = record_on(1);
  EXPECT_EQ(several.reals, one.reals);
  EXPECT_EQ(several.integers, one.integers);
}

TEST(APatches, ComeBackFromTheirRecordButNotFromADamagedOne) {
  const SurfaceRecord record = bracket().record();
  EXPECT_EQ(restore_apatches(record)->tessellation().mesh.vertices,
            bracket().tessellation().mesh.vertices);
  for (const auto& [name, values] : record.reals) {
    SurfaceRecord cut = record;
    cut.reals[name].pop_back();
    EXPECT_THROW(restore_apatches(cut), InputError) << name;
  }
  SurfaceRecord wrong_corner = record, turned = record;
  wrong_corner.integers["triangles"][4] = 1 << 20;
  EXPECT_THROW(restore_apatches(wrong_corner), InputError);
  for (double& part : turned.reals["gradients"]) part = -part;
  EXPECT_THROW(restore_apatches(turned), InputError);
}

TEST(APatches, ASliverSpoilsNothingBeyondItsOwnPlace) {
  Staged sphere("sphere", 4000);
  TaggedMesh reduced = sphere.reduced();
  const auto [a, b, c] = reduced.mesh.triangles[0];
  const int inner = count(reduced.mesh.vertices);
  const Vec3 place = point_at(reduced.mesh.corners(0), Vec3(0.5 - 1e-5, 0.5, 1e-5));
  reduced.mesh.vertices.push_back(place);
  reduced.kinds.push_back(VertexKind::kSmooth);
  reduced.mesh.triangles[0] = {a, b, inner};
  reduced.mesh.triangles.insert(reduced.mesh.triangles.end(), {{b, c, inner}, {c, a, inner}});
  const auto [at_a, at_b, at_c] = reduced.normals[0];
  const Vec3 between = (at_a + at_b).normalized();
  reduced.normals[0][2] = between;
  reduced.normals.insert(reduced.normals.end(), {{at_b, at_c, between}, {at_c, at_a, between}});

  const auto surface = fit_apatches(reduced, sphere.cleaned, {}, sphere.progress);
  std::vector<Vec3> elsewhere = surface->tessellation().mesh.vertices;
  std::erase_if(elsewhere, [&](const Vec3& vertex) { return (vertex - place).norm() < 0.35; });
  EXPECT_LT(sphere.farthest_from("sphere", elsewhere), 0.001);
}

}  // namespace
}  // namespace alphasolid
