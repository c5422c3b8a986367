#include <map>
#include <set>

#include "apatch/apatch.h"
#include "brep/curve.h"
#include "brep/fit/fit_brep.h"
#include "brep/outline.h"
#include "geometry/numerics/random.h"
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

TEST(Outline, SeesAnEdgeHookAcrossItsNeighbourAtACorner) {
  const auto tangles_with = [](double hook) {
    // It dips below the x axis until t = hook, and then rises.
    const Path side = [&](double t) { return Vec3(t, t * (t - hook), 0); };
    const std::array edges = {Curve(Vec3::Zero(), Vec3::UnitX()).trace(5),
                              Curve(Vec3::UnitX(), side(1)).trace(5),
                              Curve(side, Knots(), 8).trace(5)};
    return Outline(Vec3::UnitZ(), {{{0, true}, {1, true}, {2, false}}},
                   [&](int edge) { return std::span(edges[edge]); })
        .tangled_edges();
  };
  EXPECT_TRUE(tangles_with(-0.02).empty());
  EXPECT_EQ(tangles_with(0.02), std::vector({0, 2}));
}

/// No loop meets a vertex twice, and no edge runs off a spline.
void expect_trimmable(const Brep& brep, const Face& face) {
  const auto* surface = std::get_if<SplineSurface>(&face.surface);
  std::set<int> met;
  for (const Loop& loop : face.loops) {
    for (const auto& [edge, forward] : loop) {
      const int vertex = brep.edges[edge].vertices[forward ? 0 : 1];
      EXPECT_TRUE(met.insert(vertex).second);
      if (surface == nullptr) continue;
      const Vec2 at = surface->to_parameters * brep.vertices[vertex].homogeneous();
      EXPECT_TRUE(at.minCoeff() >= 0 && at.maxCoeff() <= 1) << at.transpose();
    }
  }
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
    for (const Face& face : fitted.brep.faces) expect_trimmable(fitted.brep, face);
    EXPECT_LE(fitted.max_deviation, kUsualTolerance) << name;
    EXPECT_LT(fitted.brep.gap, kUsualTolerance / 10) << name;
    EXPECT_LT(staged.farthest_from(name, fitted.brep.vertices), 2 * kUsualTolerance) << name;
  }
}

}  // namespace
}  // namespace alphasolid::brep
