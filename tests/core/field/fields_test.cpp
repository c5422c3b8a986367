#include <gtest/gtest.h>

#include <numeric>

#include "../meshes.h"
#include "field/fit_fields.h"
#include "field/paint.h"
#include "geometry/error.h"
#include "geometry/numerics/random.h"
#include "geometry/search/triangle_tree.h"
#include "measure/size.h"
#include "measure/topology.h"
#include "scanner/scanner.h"

namespace alphasolid {
namespace {

using Truth = std::function<double(const Vec3&)>;

/// From 0 to 100, nearly.
double waves(const Vec3& p) {
  return 50 + 40 * std::sin(9 * p.x()) * std::cos(7 * p.y()) + 20 * p.z();
}

/// On the cube, whose twelve triangles are as coarse as a surface can be.
std::vector<FieldFunction> fit_all(const std::vector<Truth>& measured, double tolerance) {
  constexpr int kPoints = 20000;
  CleanScan scan{.points = virtual_scan(shape_named("cube"), {.points = kPoints}).points,
                 .sources = std::vector<int>(kPoints),
                 .spacing = std::sqrt(6.0 / kPoints),
                 .local_noise = NoiseField()};
  std::iota(scan.sources.begin(), scan.sources.end(), 0);
  std::vector<Field> fields;
  for (const Truth& truth : measured) {
    Field& field = fields.emplace_back(Field{"pressure", {}});
    for (const Vec3& point : scan.points) field.values.push_back(static_cast<float>(truth(point)));
  }
  Progress progress;
  return fit_fields(cube_mesh(), scan, fields, {tolerance}, progress);
}

FieldFunction fit(const Truth& measured, double tolerance) {
  return fit_all({measured}, tolerance)[0];
}

std::vector<Vec3> fresh_points() {
  return virtual_scan(shape_named("cube"), {.points = 2000, .seed = 2}).points;
}

double value_at(const FieldFunction& field, const Vec3& point) {
  return values_at({&field, 1}, {&point, 1})[0][0].value;
}

double worst_error(const FieldFunction& field, const Truth& truth) {
  double worst = 0;
  for (const Vec3& point : fresh_points()) {
    const double error = std::abs(value_at(field, point) - truth(point));
    if (!(error <= worst)) worst = error;
  }
  return worst;
}

TEST(Fields, ConvergeOnFreshPointsAsTheToleranceShrinks) {
  int coefficients = 0;
  for (const double tolerance : {0.2, 0.04, 0.008}) {
    const FieldFunction field = fit(waves, tolerance);
    EXPECT_LE(field.max_error, 100 * tolerance);
    EXPECT_LE(worst_error(field, waves), 100 * tolerance);
    EXPECT_GT(field.shares->coefficient_count(), coefficients);
    coefficients = field.shares->coefficient_count();
  }
}

TEST(Fields, ThatShareTheirGridsKeepTheirOwnValuesSizesAndRecords) {
  const std::vector<Truth> truths = {waves, [](const Vec3&) { return 7.0; },
                                     [](const Vec3& p) { return 100 * p.x(); },
                                     [](const Vec3& p) { return waves(p.reverse()); },
                                     [](const Vec3& p) { return -waves(p); }};
  const std::vector<FieldFunction> fields = fit_all(truths, 0.02);
  EXPECT_EQ(fields[1].shares->coefficient_count(), 1);
  EXPECT_LT(2 * fields[2].shares->coefficient_count(), fields[0].shares->coefficient_count());
  for (int f = 0; f < count(truths); ++f) {
    EXPECT_LT(worst_error(fields[f], truths[f]), 2.5);
    EXPECT_EQ(worst_error(restore_field("", field_record(fields[f])), truths[f]),
              worst_error(fields[f], truths[f]));
  }
}

TEST(Fields, NoiseIsSmoothedAndMeasured) {
  Random random(1);
  const FieldFunction field =
      fit([&](const Vec3& p) { return waves(p) + 5 * random.gaussian(); }, 0.005);
  EXPECT_NEAR(field.noise, 5, 0.7);
  EXPECT_NEAR(field.rms_error, 5, 0.5);
  double squares = 0;
  for (const Vec3& point : fresh_points()) squares += square(value_at(field, point) - waves(point));
  EXPECT_LT(std::sqrt(squares / 2000), 2.0);
}

TEST(Fields, ScatteredGapsAreBridgedAndALargeOneStays) {
  Random random(1);
  const double gap = std::nan("");
  const FieldFunction field = fit(
      [&](const Vec3& p) { return p.z() > 0.2 || random.uniform() < 0.3 ? gap : waves(p); }, 0.02);
  for (const Vec3& point : fresh_points()) {
    if (point.z() < 0.17) {
      ASSERT_NEAR(value_at(field, point), waves(point), 2);
    } else if (point.z() > 0.3) {
      ASSERT_TRUE(std::isnan(value_at(field, point)));
    }
  }
}

TEST(Fields, AConstantNeedsOneCoefficient) {
  const FieldFunction field = fit([](const Vec3&) { return 7; }, 0.02);
  EXPECT_EQ(field.shares->coefficient_count(), 1);
  EXPECT_EQ(value_at(field, {0.5, 0, 0}), 7);
}

TEST(Fields, ARecordGivesTheSameFunctionOrIsRefused) {
  const FieldFunction field = fit(waves, 0.02);
  SurfaceRecord record = field_record(field);
  EXPECT_EQ(worst_error(restore_field("again", record),
                        [&](const Vec3& p) { return value_at(field, p); }),
            0);
  record.integers["nodes"][0] = 99;
  EXPECT_THROW(restore_field("damaged", record), InputError);
}

TEST(Paint, ASmallSpotShowsOnALargeTriangleAndTheShapeStays) {
  const auto spot = [](const Vec3& p) {
    return 100 * std::exp(-(p - Vec3(0.5, 0.27, -0.1)).squaredNorm() / square(0.06));
  };
  const std::vector fields = {fit(spot, 0.02)};
  Progress progress;
  const PaintedMesh painted =
      paint({.mesh = cube_mesh(), .sharp_edges = {{1, 3}}}, fields, progress);
  const Mesh& mesh = painted.tessellation.mesh;
  EXPECT_EQ(topology(mesh), Topology({true, 1, 0, 0}));
  EXPECT_NEAR(volume(mesh), 1, 1e-12);
  EXPECT_LT(count(mesh.vertices), 3000);

  const TriangleTree tree(mesh);
  for (const Vec3& point : fresh_points()) {
    const Foot foot = tree.nearest(point);
    double shown = 0;
    for (int k = 0; k < 3; ++k)
      shown += foot.weights[k] * painted.fields[0].values[mesh.triangles[foot.triangle][k]];
    ASSERT_NEAR(shown, spot(point), 4);
  }
  double sharp_length = 0;
  for (const auto& [a, b] : painted.tessellation.sharp_edges)
    sharp_length += (mesh.vertices[a] - mesh.vertices[b]).norm();
  EXPECT_DOUBLE_EQ(sharp_length, 1);
}

}  // namespace
}  // namespace alphasolid
