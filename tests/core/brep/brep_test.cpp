#include <map>

#include "apatch/apatch.h"
#include "brep/curve.h"
#include "brep/fit_brep.h"
#include "brep/outline.h"
#include "geometry/random.h"
#include "stages.h"

namespace alphasolid::brep {
namespace {

TEST(Knots, HalvingKeepsTheSplineAndReproducesItsParameter) {
  Random random(1);
  Knots knots(3);
  Eigen::MatrixXd controls(knots.controls(), 1);
  for (double& control : controls.reshaped()) control = random.uniform();
  const auto value = [](const Knots& of, const Eigen::MatrixXd& rows, double t) {
    const Basis basis = of.at(t);
    return basis.values.dot(rows.col(0).segment<4>(basis.span));
  };
  const Knots coarse = knots;
  const Eigen::MatrixXd before = controls;
  for (int halving = 0; halving < 3; ++halving) {
    Flags spans(knots.spans());
    spans[1] = 1;
    knots.halve(spans, &controls);
  }
  Eigen::MatrixXd grevilles(knots.controls(), 1);
  for (int k = 0; k < knots.controls(); ++k) grevilles(k) = knots.greville(k);
  ASSERT_GE(knots.spans(), 6);
  for (int k = 0; k <= 50; ++k) {
    ASSERT_NEAR(value(knots, controls, k / 50.0), value(coarse, before, k / 50.0), 1e-12);
    ASSERT_NEAR(value(knots, grevilles, k / 50.0), k / 50.0, 1e-12);
  }
}

TEST(Curve, FollowsAHelixToTheAccuracyAskedFor) {
  const Path helix = [](double t) { return Vec3(std::cos(9 * t), std::sin(9 * t), t); };
  const Curve curve = Curve::following(helix, Knots(), 1e-5);
  for (int k = 0; k <= 333; ++k) ASSERT_LT((curve(k / 333.0) - helix(k / 333.0)).norm(), 2e-5);
}

TEST(Outline, TellsASquareFromABowTie) {
  const auto tangles_of = [](std::vector<Vec3> corners) {
    corners.push_back(corners[0]);
    const Outline outline(Vec3::UnitZ(), {{{0, true}, {1, true}, {2, true}, {3, true}}},
                          [&](int edge) { return std::span(corners).subspan(edge, 2); });
    return outline.tangled_edges();
  };
  EXPECT_TRUE(tangles_of({{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}}).empty());
  EXPECT_EQ(tangles_of({{0, 0, 0}, {3, 0, 0}, {1, 2, 0}, {2, 2, 0}}), std::vector({1, 3}));
}

/// Euler and Poincaré's formula, where each edge has to be used once each way.
int genus_of(const Brep& brep) {
  std::map<std::pair<int, bool>, int> uses;
  int characteristic = count(brep.vertices) - count(brep.edges);
  for (const Face& face : brep.faces) {
    characteristic += 2 - count(face.loops);
    for (const Loop& loop : face.loops)
      for (const auto& [edge, forward] : loop) EXPECT_EQ(++uses[std::pair(edge, forward)], 1);
  }
  EXPECT_EQ(uses.size(), 2 * brep.edges.size());
  return count(brep.bodies) - characteristic / 2;
}

TEST(Brep, IsClosedAndCloseToThePointsWithItsEdgesOnItsFaces) {
  for (const char* name : {"cone", "torus", "bracket"}) {
    Staged staged(name, 15000);
    const auto surface = fit_apatches(staged.reduced(), staged.cleaned, {}, staged.progress);
    const FittedBrep fitted = fit_brep(*surface, staged.cleaned.points, {}, staged.progress);
    EXPECT_EQ(genus_of(fitted.brep), shape_named(name).genus) << name;
    EXPECT_EQ(fitted.tangled_faces, 0) << name;
    EXPECT_LE(fitted.max_deviation, kUsualTolerance) << name;
    EXPECT_LT(fitted.brep.gap, kUsualTolerance / 10) << name;
    EXPECT_LT(staged.farthest_from(name, fitted.brep.vertices), 2 * kUsualTolerance) << name;
  }
}

}  // namespace
}  // namespace alphasolid::brep
