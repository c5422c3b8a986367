#include "align/align.h"

#include <gtest/gtest.h>

#include "range_views.h"
#include "scanner/shapes.h"

namespace alphasolid {
namespace {

constexpr double kPitch = 0.022;

Scan views_of(std::string_view shape, int views) {
  Scan scan;
  for (int k = 0; k < views; ++k)
    add_range_view(scan, shape_named(shape).signed_distance, spread_direction(k, views), kPitch);
  return scan;
}

/// A view's pose is what it was moved by, so the two together must give that of the anchor.
double error_of(const View& view, const ViewAlignment& found,
                const Eigen::Isometry3d& anchor = Eigen::Isometry3d::Identity()) {
  return ((found.motion * view.pose).matrix() - anchor.matrix()).norm();
}

TEST(Align, ScatteredViewsGoBackWhereTheyWere) {
  Progress progress;
  for (const std::string_view shape : {"coral", "duck", "bracket"}) {
    Scan scan = views_of(shape, 8);
    EXPECT_FALSE(is_out_of_register(scan, progress)) << shape;
    scatter_views(scan, 1, 7);
    EXPECT_TRUE(is_out_of_register(scan, progress)) << shape;
    const std::vector<ViewAlignment> found = align_views(scan, {}, progress);
    const int first =
        static_cast<int>(std::find_if(found.begin(), found.end(),
                                      [](const auto& view) { return is_placed(view.placing); }) -
                         found.begin());
    EXPECT_TRUE(found[first].motion.matrix().isIdentity(0));
    int placed = 0;
    for (int v = 0; v < count(found); ++v) {
      if (!is_placed(found[v].placing)) continue;
      ++placed;
      EXPECT_LT(error_of(scan.views[v], found[v], scan.views[first].pose), 0.006)
          << shape << " " << v;
    }
    // So few views of a plate show little but lookalike faces, and must not be guessed.
    EXPECT_GE(placed, shape == "bracket" ? 1 : 8) << shape;
  }
}

TEST(Align, ViewsThatAreNearlyInPlaceAreTightened) {
  Progress progress;
  Scan scan = views_of("duck", 6);
  scatter_views(scan, 0.02, 3);
  const std::vector<ViewAlignment> found = align_views(scan, {}, progress);
  for (int v = 1; v < count(found); ++v) {
    EXPECT_EQ(found[v].placing, Placing::kInPlace);
    EXPECT_LT(error_of(scan.views[v], found[v]), 0.004);
    EXPECT_LT(found[v].residual, 0.003);
  }
}

TEST(Align, TilesStayWhereTheyAre) {
  Progress progress;
  Scan scan = views_of("duck", 1);
  const std::size_t half = scan.points.size() / 2;
  scan.views = {{.end = half}, {.begin = half, .end = scan.points.size()}};
  const ViewAlignment second = align_views(scan, {}, progress)[1];
  EXPECT_EQ(second.placing, Placing::kInPlace);
  EXPECT_TRUE(second.motion.matrix().isIdentity(0));
}

TEST(Align, AViewOfSomethingElseIsLeftOutEvenIfItComesFirst) {
  Progress progress;
  Scan scan;
  add_range_view(scan, shape_named("coral").signed_distance, Vec3::UnitZ(), kPitch);
  for (int k = 0; k < 3; ++k)
    add_range_view(scan, shape_named("duck").signed_distance, Vec3(1, k - 1, 1), kPitch);
  scatter_views(scan, 1, 1);
  const std::vector<ViewAlignment> found = align_views(scan, {}, progress);
  EXPECT_FALSE(is_placed(found[0].placing));
  EXPECT_EQ(found[1].placing, Placing::kFixed);
  EXPECT_EQ(found[3].placing, Placing::kMatched);
}

TEST(Align, TwoSidesThatShareTooLittleArePlacedByThreePairsOfPoints) {
  Progress progress;
  Scan scan;
  for (const Vec3& from : {Vec3(0, 1, 0.25), Vec3(0, -1, 0.25)})
    add_range_view(scan, shape_named("duck").signed_distance, from, kPitch);
  scatter_views(scan, 1, 5);
  EXPECT_FALSE(is_placed(align_views(scan, {}, progress)[1].placing));

  const View& view = scan.views[1];
  PickedPoints picked{.view = 1};
  for (int k = 0; k < 3; ++k) {
    picked.own[k] = scan.points[view.begin + (2 * k + 1) * view.size() / 6 + 7 * k * k];
    picked.placed[k] = view.pose.inverse() * picked.own[k];
  }
  const ViewAlignment found = align_views(scan, {picked}, progress)[1];
  EXPECT_EQ(found.placing, Placing::kPicked);
  EXPECT_LT(error_of(view, found), 0.05);
}

}  // namespace
}  // namespace alphasolid
