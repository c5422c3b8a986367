#include <cstdlib>

#include "geometry/numerics/random.h"
#include "measure/flaws.h"
#include "measure/size.h"
#include "pipeline/pipeline.h"
#include "scanner/range_scanner.h"
#include "stages.h"

namespace alphasolid {
namespace {

double scan_volume(const Staged& staged) {
  return volume(staged.solid.mesh) * std::pow(staged.cleaned.frame.diameter, 3);
}

double filled_area(const Staged& staged) {
  double sum = 0;
  for (int t = 0; t < count(staged.solid.filled); ++t)
    if (staged.solid.filled[t] != 0) sum += staged.solid.mesh.area_normal(t).norm() / 2;
  return sum * square(staged.cleaned.frame.diameter);
}

/// Random points of a surface over the unit square.
template <class Place>
Scan scattered(int points, const Place& place) {
  Scan scan;
  Random random(3);
  for (int i = 0; i < points; ++i) {
    const double u = random.uniform();
    scan.points.push_back(place(u, random.uniform()));
  }
  return scan;
}

/// ALPHASOLID_SEEDS=100 runs it for longer.
TEST(RoughScan, GivesTheShapeWhateverTheScannersFaults) {
  constexpr std::array kShapes = {"sphere", "torus", "cube", "cylinder", "two-bodies"};
  const char* const asked = std::getenv("ALPHASOLID_SEEDS");
  const int seeds = asked != nullptr ? std::stoi(asked) : count(kShapes);
  for (int seed = 0; seed < seeds; ++seed) {
    const Shape& shape = shape_named(kShapes.at(seed % count(kShapes)));
    SCOPED_TRACE(std::string(shape.name) + ", seed " + std::to_string(seed));
    Random random(seed);
    RangeScannerOptions options{
        .views = 10 + random.below(6), .pitch = 0.03, .seed = static_cast<std::uint64_t>(seed)};
    options.noise = 0.001 + 0.001 * random.uniform();
    options.shiny = random.below(2) > 0 ? 6 : 1;
    options.steps = random.below(2) > 0 ? 0.015 : 0;
    options.drift = random.below(2) > 0 ? 0.008 : 0;
    Scan scan = range_scan(shape, options);
    if (random.below(2) > 0) scan.views.clear();
    Staged staged(scan);
    const Mesh reduced = staged.reduced().mesh;
    expect_sound(reduced, shape.genus, shape.components);
    EXPECT_LT(staged.farthest_from(shape.name, reduced.vertices), 0.015);
  }
}

TEST(RoughScan, IsFollowedByNoMethodOutToItsFlyingPoints) {
  Scan scan = virtual_scan(shape_named("sphere"), {.points = 8000, .noise = 0.004});
  for (int i = 0; i < 8000; i += 200) scan.points[i] *= 1.05;
  Pipeline pipeline;
  pipeline.set_scan(scan);
  Progress progress;
  for (const Method method : {Method::kAPatch, Method::kSubdivision, Method::kImplicit}) {
    const Settings settings{.tolerance = {kUsualTolerance}, .method = method, .degree = 3};
    const StageMesh result = pipeline.mesh(Stage::kSurface, settings, progress);
    for (const Vec3& vertex : result.mesh->vertices)
      ASSERT_NEAR(result.frame.to_scan(vertex).norm(), 0.8, 0.012);
    EXPECT_TRUE(result.sharp_edges.empty());
  }
}

TEST(RoughScan, HasCreasesOnAPartsEdgesOrWhereTheyAreAskedFor) {
  Staged cube(range_scan(shape_named("cube"), {.views = 12, .pitch = 0.025, .noise = 0.003}));
  const auto creases = [&](std::optional<double> angle) {
    const TaggedMesh tagged =
        reduce(cube.solid, cube.cleaned, {kUsualTolerance, angle}, cube.progress);
    return length_of(tagged.sharp_edges, tagged.mesh) * cube.cleaned.frame.diameter;
  };
  EXPECT_NEAR(creases(std::nullopt), 12, 0.4);
  EXPECT_NEAR(creases(radians(45)), 12, 0.4);
  EXPECT_EQ(creases(kPi), 0);
}

TEST(Openings, AnUnseenBaseClosesFlatUnlessAnotherRuleIsChosen) {
  const Scan scan =
      range_scan(shape_named("cylinder"), {.pitch = 0.02, .noise = 0.001, .standing = true});
  const Staged object(scan);
  expect_sound(object.solid.mesh, 0);
  EXPECT_EQ(object.solid.flat_bases, 1);
  EXPECT_NEAR(scan_volume(object), kPi * 0.25 * 1.2, 0.01);
  EXPECT_NEAR(filled_area(object), kPi * 0.25, 0.06);
  expect_sound(Staged(scan, {.holes = Holes::kAuto}).solid.mesh, 0, 1, 1);
}

TEST(Openings, ABoreWhoseMiddleWasNotSeenGoesThrough) {
  Scan scan = part_of(virtual_scan(shape_named("cube"), {.points = 20000}),
                      [](const Vec3& p) { return p.head<2>().norm() > 0.15; });
  const Scan ends = scattered(900, [](double u, double v) {
    return Vec3(0.15 * std::cos(2 * kPi * u), 0.15 * std::sin(2 * kPi * u),
                std::copysign(0.35, v - 0.5) + 0.3 * (v - 0.5));
  });
  scan.points.insert(scan.points.end(), ends.points.begin(), ends.points.end());
  const Staged staged(scan);
  expect_sound(staged.solid.mesh, 1);
  EXPECT_NEAR(scan_volume(staged), 1 - kPi * square(0.15), 0.015);
}

TEST(Openings, ThePlainAlphaSolidHonoursTheRule) {
  const Scan bowl = part_of(virtual_scan(shape_named("sphere"), {.points = 3000}),
                            [](const Vec3& p) { return p.z() < 0.4; });
  expect_sound(Staged(bowl, {.holes = Holes::kKeep, .alpha = 1}).solid.mesh, 0, 1, 1);
  expect_sound(Staged(bowl, {.holes = Holes::kFill, .alpha = 1}).solid.mesh, 0);
}

TEST(Openings, AnObjectOnATableStaysOpenAndIsNeverAMould) {
  Scan scan = part_of(virtual_scan(shape_named("cube"), {.points = 6000}),
                      [](const Vec3& p) { return p.z() > -0.499; });
  for (const Vec3& point :
       scattered(16000, [](double u, double v) { return Vec3(4 * u - 2, 4 * v - 2, -0.5); }).points)
    if (point.head<2>().cwiseAbs().maxCoeff() > 0.5) scan.points.push_back(point);
  const Staged scene(scan);
  expect_sound(scene.solid.mesh, 0, 1, 1);
  for (int t = 0; t < count(scene.solid.mesh.triangles); ++t)
    ASSERT_GT(scene.solid.mesh.area_normal(t).normalized().z(), -0.9);

  // Which way is up must not matter.
  for (Vec3& point : scan.points) point = Vec3(-point.z(), point.y(), point.x());
  const Staged filled(scan, {.holes = Holes::kFill});
  EXPECT_LT(deviation(std::vector{filled.cleaned.frame.to_unit(Vec3::Zero())}, filled.solid.mesh)
                .distances[0],
            0);
}

TEST(Openings, KeepInventsNoBackForALongPipe) {
  const Staged pipe(scattered(30000,
                              [](double u, double v) {
                                const double angle = radians(200) * (u - 0.5);
                                return Vec3(60 * v, std::sin(angle), std::cos(angle));
                              }),
                    {.holes = Holes::kKeep});
  expect_sound(pipe.solid.mesh, 0, 1, 1);
  EXPECT_NEAR(area(pipe.solid.mesh) * square(pipe.cleaned.frame.diameter), 60 * radians(200), 8);
}

TEST(Openings, TwoLeavesAreNotASlab) {
  const Staged leaves(scattered(16000, [](double u, double v) {
    const double leaf = std::floor(2 * u), x = 2 * u - leaf;
    return Vec3(x, v, 0.05 * leaf + 0.2 * square(x - 0.5));
  }));
  expect_sound(leaves.solid.mesh, 0, 2, 2);
}

TEST(Openings, ARimStaysClearOfTheLeafThatItOverhangs) {
  const Staged leaves(scattered(24000, [](double u, double v) {
    const double leaf = std::floor(4 * u), x = 4 * u - leaf;
    return Vec3(x + 0.1 * leaf, 0.4 * v, 0.04 * leaf + 0.2 * square(v - 0.5));
  }));
  expect_sound(leaves.solid.mesh, 0, 4, 4);
}

TEST(Detail, TheFinestFitIsNearerToTheTruthThanThePointsAreAndNoFinerOneChasesThem) {
  constexpr double kNoise = 0.001;
  const auto tube_radius = [](double turn) { return 0.12 + 0.004 * std::sin(60 * turn); };
  Random random(1);
  Pipeline pipeline;
  pipeline.set_scan(scattered(40000, [&](double u, double v) {
    const double turn = 2 * kPi * u, radius = tube_radius(turn) + kNoise * random.gaussian();
    const double out = 1 + radius * std::cos(2 * kPi * v);
    return Vec3(out * std::cos(turn), out * std::sin(turn), radius * std::sin(2 * kPi * v));
  }));
  Progress silent;
  const Settings finest{.tolerance = {.kind = Length::Kind::kFound}};
  const StageMesh result = pipeline.mesh(Stage::kSurface, finest, silent);
  expect_sound(*result.mesh, 1);
  double squares = 0;
  for (const Vec3& vertex : result.mesh->vertices) {
    const Vec3 p = result.frame.to_scan(vertex);
    squares += square(std::hypot(p.head<2>().norm() - 1, p.z()) -
                      tube_radius(std::atan2(p.y(), p.x())));
  }
  EXPECT_LT(std::sqrt(squares / count(result.mesh->vertices)), 0.7 * kNoise);
  EXPECT_EQ(pipeline.aim({.tolerance = {1e-4}}, silent), pipeline.aim(finest, silent));
  EXPECT_EQ(pipeline.aim({.tolerance = {0.002}}, silent), 0.002);
}

TEST(OneView, FacesItsSensorAndHasNoVeil) {
  // A square at depth 2 before a wall at depth 3, in steps as a depth camera gives them.
  Scan frame;
  Random random(4);
  for (int row = -50; row <= 50; ++row) {
    for (int column = -50; column <= 50; ++column) {
      const Vec3 ray(column / 100.0, row / 100.0, 1);
      const double depth =
          std::max(std::abs(row), std::abs(column)) < 20 ? 2 : 3 / (1 - 0.3 * ray.x());
      frame.points.emplace_back(0.04 * std::round(depth / 0.04 + 0.2 * random.gaussian()) * ray);
    }
  }
  Staged staged(frame);
  const TaggedMesh reduced = staged.reduced();
  expect_sound(reduced.mesh, 0, 2, 3);
  for (int t = 0; t < count(reduced.mesh.triangles); ++t)
    ASSERT_LT(
        reduced.mesh.area_normal(t).dot(staged.cleaned.frame.to_scan(reduced.mesh.corners(t)[0])),
        0);
  EXPECT_LT(count(reduced.mesh.triangles), 150) << "the terraces are not followed";
}

TEST(OneView, AHeightMapIsOneSheetWithItsWalls) {
  Scan heights;
  for (int y = 0; y < 60; ++y)
    for (int x = 0; x < 60; ++x) heights.points.emplace_back(x, y, x > 29 ? 10 : 0);
  const Staged staged(heights);
  expect_sound(staged.solid.mesh, 0, 1, 1);
  EXPECT_NEAR(filled_area(staged), 59 * std::hypot(10, 1), 30);
  for (int t = 0; t < count(staged.solid.mesh.triangles); ++t)
    ASSERT_GT(staged.solid.mesh.area_normal(t).z(), 0);
}

TEST(Voxels, GiveTheirBoundaryInThickSlicesAndOnAnObliqueGrid) {
  const Vec3 voxel(0.04, 0.04, 0.1);
  Scan scan = voxel_scan(shape_named("torus"), voxel);
  const Eigen::AngleAxisd turn(1, Vec3(1, 2, 2) / 3);
  for (Vec3& point : scan.points) point = (1e4 * (turn * point)).array().round() / 1e4;
  const Staged staged(scan);
  EXPECT_EQ(staged.cleaned.sampling, Sampling::kVoxels);
  expect_sound(staged.solid.mesh, 1);
  EXPECT_NEAR(scan_volume(staged) / (count(scan.points) * voxel.prod()), 1, 0.04);
}

TEST(Sections, GiveOneBodyWithFlatEnds) {
  const Staged staged(section_scan(shape_named("cylinder"), 0.015, 0.1));
  expect_sound(staged.solid.mesh, 0);
  EXPECT_NEAR(scan_volume(staged), kPi * 0.25 * 1.1, 0.015);
}

TEST(Sections, InOrderGiveATwistedBladeThatIsThinnerThanTheirGap) {
  Scan blade;
  for (int section = 0; section <= 10; ++section) {
    for (int i = 0; i < 120; ++i) {
      const Vec3 point(20 * std::cos(i * kPi / 60), std::sin(i * kPi / 60), 6 * section);
      blade.points.push_back(Eigen::AngleAxisd(0.05 * section, Vec3::UnitZ()) * point);
    }
  }
  const Staged staged(blade);
  EXPECT_EQ(staged.cleaned.sampling, Sampling::kSections);
  expect_sound(staged.solid.mesh, 0);
  EXPECT_NEAR(scan_volume(staged) / (kPi * 20 * 60), 1, 0.03);
}

TEST(Flaws, AreFoundWhereAMeshFoldsCrossesOrStrays) {
  const Mesh flat{{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 0}}, {{0, 1, 2}, {2, 1, 3}}};
  EXPECT_TRUE(fold_places(flat).empty());
  EXPECT_TRUE(crossing_places(flat).empty());
  EXPECT_TRUE(strayed_vertices(flat, flat, NoiseField(), 0.01).empty());

  Mesh bent = flat;
  bent.vertices[3] = {0.2, 0.2, 0.01};
  EXPECT_EQ(fold_places(bent), std::vector{Vec3(0.5, 0.5, 0)});
  bent.vertices[3] = {1, 1, 5};
  EXPECT_EQ(strayed_vertices(bent, flat, NoiseField(), 0.01), std::vector{bent.vertices[3]});

  Mesh pierced = flat;
  pierced.vertices.insert(pierced.vertices.end(), {{0.2, 0.2, -1}, {0.2, 0.2, 1}, {-1, -1, 0}});
  pierced.triangles.push_back({4, 5, 6});
  EXPECT_EQ(count(crossing_places(pierced)), 2);
}

}  // namespace
}  // namespace alphasolid
