#include "subdivision/subdivision.h"

#include "geometry/error.h"
#include "geometry/parallel.h"
#include "stages.h"

namespace alphasolid {
namespace {

std::unique_ptr<SubdivisionSurface> subdivided(Staged& staged,
                                               const SubdivisionOptions& options = {}) {
  return fit_subdivision(staged.reduced(options.tolerance), staged.cleaned, options,
                         staged.progress);
}

int size_of(const SubdivisionSurface& surface) { return count(surface.control_mesh().vertices); }

/// As in the paper's table 2.
TEST(Subdivision, FitsFreshPointsNearlyAsWellAsItsOwn) {
  Staged staged("bracket", 12000);
  const Mesh mesh = subdivided(staged)->tessellation().mesh;
  expect_sound(mesh, shape_named("bracket").genus);
  const Deviation own = deviation(staged.cleaned.points, mesh);
  EXPECT_LE(own.max, kUsualTolerance);

  std::vector<Vec3> fresh =
      virtual_scan(shape_named("bracket"), {.points = 12000, .seed = 2}).points;
  for (Vec3& point : fresh) point = staged.cleaned.frame.to_unit(point);
  EXPECT_LT(deviation(fresh, mesh).rms, 1.3 * own.rms);
}

TEST(Subdivision, NeedsOnlyTheCornersOfACube) {
  Staged cube("cube", 4000);
  const auto surface = subdivided(cube);
  EXPECT_EQ(size_of(*surface), 8);
  EXPECT_LT(cube.farthest_from("cube", surface->tessellation().mesh.vertices), 1e-3);
}

TEST(Subdivision, HasTheSizeAskedForAndFitsBetterWithMore) {
  Staged torus("torus", 2000);
  double worse = 1;
  for (const int vertices : {24, 60}) {
    const auto surface = subdivided(torus, {.tolerance = 0.02, .vertices = vertices});
    EXPECT_EQ(size_of(*surface), vertices);
    expect_sound(surface->tessellation().mesh, 1);
    const double error = deviation(torus.cleaned.points, surface->tessellation().mesh).rms;
    EXPECT_LT(error, worse / 2);
    worse = error;
  }
}

TEST(Subdivision, FollowsTheRimOfAnOpenScan) {
  Staged bowl(part_of(virtual_scan(shape_named("sphere"), {.points = 8000}),
                      [](const Vec3& point) { return point.z() < 0; }),
              {.holes = Holes::kAuto});
  const Mesh mesh = subdivided(bowl)->tessellation().mesh;
  expect_sound(mesh, 0, 1, 1);
  EXPECT_LE(deviation(bowl.cleaned.points, mesh).max, kUsualTolerance);
  const double rim = bowl.cleaned.frame.to_unit(Vec3::Zero()).z();
  for (const Vec3& vertex : mesh.vertices) ASSERT_LT(vertex.z(), rim + 1.5 * bowl.cleaned.spacing);
}

TEST(Subdivision, ShowsSoundSurfacesOnItsWayThatTheirRecordsGiveBack) {
  Progress progress;
  Staged torus("torus", 2000);
  std::vector<int> sizes;
  const auto look = [&](const Surface& shown) {
    expect_sound(shown.tessellation().mesh, 1, 1, 0);
    EXPECT_EQ(restore_subdivision(shown.record())->tessellation().mesh.vertices,
              shown.tessellation().mesh.vertices);
    sizes.push_back(shown.patch_count());
  };
  fit_subdivision(torus.reduced(), torus.cleaned, {.preview = look}, progress);
  ASSERT_GT(count(sizes), 2);
  EXPECT_GT(sizes.front(), 2 * sizes.back());
}

TEST(Subdivision, IsTheSameOnAnyNumberOfThreadsAndFromItsRecord) {
  Staged cylinder("cylinder", 4000);
  set_thread_count(3);
  const auto several = subdivided(cylinder);
  set_thread_count(1);
  SurfaceRecord record = subdivided(cylinder)->record();
  EXPECT_EQ(restore_subdivision(record)->tessellation().mesh.vertices,
            several->tessellation().mesh.vertices);
  record.integers["levels"] = {30};
  EXPECT_THROW(restore_subdivision(record), InputError);
}

}  // namespace
}  // namespace alphasolid
