#include "implicit/implicit.h"

#include <gtest/gtest.h>

#include "geometry/error.h"
#include "geometry/parallel.h"
#include "geometry/search/crossings.h"
#include "measure/deviation.h"
#include "measure/size.h"
#include "measure/topology.h"
#include "scanner/scanner.h"

namespace alphasolid {
namespace {

constexpr double kTolerance = 0.01;

struct Fitted {
  explicit Fitted(const Scan& points, int degree = 3)
      : scan(clean(points, {}, progress)),
        solid(solid_boundary(scan, {.holes = Holes::kAuto}, progress)),
        surface(fit_implicit(solid, scan, {}, {kTolerance, degree}, progress)) {}

  const Mesh& mesh() const { return surface->tessellation().mesh; }

  Progress progress;
  CleanScan scan;
  Solid solid;
  std::unique_ptr<ImplicitSurface> surface;
};

Scan scan_of(std::string_view shape) { return virtual_scan(shape_named(shape), {.points = 4000}); }

const Fitted& torus() {
  static const Fitted fitted(scan_of("torus"));
  return fitted;
}

TEST(Implicit, KeepsTheToleranceAndTheTopologyAtEveryDegree) {
  for (const auto& [name, degree] :
       {std::pair("torus", 1), {"hollow-ball", 2}, {"cube", 3}, {"two-bodies", 4}}) {
    const Fitted fitted(scan_of(name), degree);
    const Shape& shape = shape_named(name);
    EXPECT_EQ(topology(fitted.mesh()), Topology({true, shape.components, 0, shape.genus})) << name;
    EXPECT_LE(deviation(fitted.scan.points, fitted.mesh()).max, kTolerance) << name;
    EXPECT_TRUE(crossing_triangles(fitted.mesh()).empty()) << name;
    EXPECT_EQ(fitted.surface->limit(), "") << name;
  }
}

TEST(Implicit, ATorusHasItsVolumeAndItsNormals) {
  const Frame& frame = torus().scan.frame;
  EXPECT_NEAR(volume(torus().mesh()) * std::pow(frame.diameter, 3),
              2 * kPi * kPi * 0.6 * 0.25 * 0.25, 0.01);
  double tilts = 0;
  for (int t = 0; t < count(torus().mesh().triangles); ++t) {
    const auto [position, normal] = torus().surface->evaluate(t, Vec3::Constant(1.0 / 3));
    const Vec3 point = frame.to_scan(position);
    const Vec3 outward = point - 0.6 * Vec3(point.x(), point.y(), 0).normalized();
    ASSERT_NEAR(outward.norm(), 0.25, 0.004);
    ASSERT_LT(angle_between(normal, outward), radians(10));
    tilts += angle_between(normal, outward);
  }
  EXPECT_LT(tilts / count(torus().mesh().triangles), radians(2));
}

TEST(Implicit, AnOpenScanIsTrimmedToItsPoints) {
  Scan bowl = scan_of("sphere");
  std::erase_if(bowl.points, [](const Vec3& point) { return point.z() > 0; });
  const Fitted fitted(bowl);
  EXPECT_EQ(topology(fitted.mesh()), Topology({true, 1, 1, 0}));
  EXPECT_LE(deviation(fitted.scan.points, fitted.mesh()).max, kTolerance);
  for (const Vec3& vertex : fitted.mesh().vertices)
    ASSERT_LT(fitted.scan.frame.to_scan(vertex).z(), 0.03);
}

TEST(Implicit, ReachesTheTipOfAFinThatThinsOutToNothing) {
  Scan wedge = scan_of("cube");
  for (Vec3& point : wedge.points) point.z() *= 0.4 * std::pow(0.505 - point.x(), 2);
  const Fitted fitted(wedge);
  EXPECT_LE(deviation(fitted.scan.points, fitted.mesh()).max, kTolerance);
  EXPECT_TRUE(crossing_triangles(fitted.mesh()).empty());
  EXPECT_EQ(topology(fitted.mesh()).genus, topology(fitted.solid.mesh).genus);
}

TEST(Implicit, TheLastStepIsAClosedC0Surface) {
  const ImplicitSurface& surface = *torus().surface;
  const ImplicitStep last =
      replay_implicit_step(torus().solid, surface, surface.step_count() - 1, {kTolerance});
  EXPECT_EQ(topology(last.tessellation.mesh), Topology({true, 1, 0, 1}));
  EXPECT_LE(deviation(torus().scan.points, last.tessellation.mesh).max, kTolerance);
  EXPECT_LT(replay_implicit_step(torus().solid, surface, 1, {kTolerance}).cells, last.cells);
}

TEST(Implicit, ARecordGivesTheSameSurfaceOrIsRefused) {
  SurfaceRecord record = torus().surface->record();
  const auto again = restore_implicit(record);
  EXPECT_EQ(again->tessellation().normals, torus().surface->tessellation().normals);
  EXPECT_EQ(again->evaluate(7, {0.2, 0.3, 0.5}).position,
            torus().surface->evaluate(7, {0.2, 0.3, 0.5}).position);
  record.integers["cells"][0] = 1 << 30;
  EXPECT_THROW(restore_implicit(record), InputError);
}

TEST(Implicit, ThreadsDoNotChangeTheResult) {
  const Mesh& first = torus().mesh();
  const int before = thread_count();
  set_thread_count(before + 2);
  const Fitted again(scan_of("torus"));
  set_thread_count(before);
  EXPECT_EQ(again.mesh().vertices, first.vertices);
}

}  // namespace
}  // namespace alphasolid
