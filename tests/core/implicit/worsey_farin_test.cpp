#include "implicit/spline/worsey_farin.h"

#include <gtest/gtest.h>

#include "geometry/numerics/random.h"
#include "implicit/spline/refinement.h"
#include "implicit/spline/sheets.h"

namespace alphasolid {
namespace {

Tetrahedra random_tetrahedra(Random& random) {
  std::vector<Vec3> points(20);
  for (Vec3& point : points) point = random.in_cube();
  return delaunay_tetrahedra(points);
}

Vec4 random_weights(Random& random) {
  Vec4 weights;
  for (double& weight : weights) weight = random.uniform();
  return weights / weights.sum();
}

CellSpline spline_in(const Tetrahedra& tetrahedra, const HermiteData& data, int cell) {
  return worsey_farin_cell(worsey_farin_split(tetrahedra, cell), net_of(tetrahedra, data, cell));
}

/// A sum of cubes of affine functions, which is as general as a cubic gets.
struct RandomCubic {
  explicit RandomCubic(Random& random) {
    for (Vec4& plane : planes) plane << random.in_cube(), random.uniform();
  }
  double value(const Vec3& p) const {
    double sum = 0;
    for (const Vec4& plane : planes) sum += std::pow(plane.dot(p.homogeneous()), 3);
    return sum;
  }
  Vec3 gradient(const Vec3& p) const {
    Vec3 sum = Vec3::Zero();
    for (const Vec4& plane : planes)
      sum += 3 * square(plane.dot(p.homogeneous())) * plane.head<3>();
    return sum;
  }
  std::array<Vec4, 8> planes;
};

TEST(WorseyFarin, ReproducesAnyCubic) {
  Random random(1);
  const Tetrahedra tetrahedra = random_tetrahedra(random);
  const RandomCubic cubic(random);
  const std::vector<Vec3>& points = tetrahedra.points();
  const std::vector<Edge>& edges = tetrahedra.edges();
  HermiteData data;
  for (const Vec3& point : points) {
    data.values.push_back(cubic.value(point));
    data.gradients.push_back(cubic.gradient(point));
  }
  for (const auto& [a, b] : edges)
    data.edge_gradients.push_back(cubic.gradient((points[a] + points[b]) / 2));

  for (int cell = 0; cell < tetrahedra.size(); ++cell) {
    const CellSpline spline = spline_in(tetrahedra, data, cell);
    for (int k = 0; k < 30; ++k) {
      const Vec4 weights = random_weights(random);
      const Vec3 point = tetrahedra.corners(cell) * weights;
      ASSERT_NEAR(spline.value(weights), cubic.value(point), 1e-11);
      ASSERT_LT(
          (spline.gradient(weights, tetrahedra.gradients(cell)) - cubic.gradient(point)).norm(),
          1e-8);
      const Net net = net_of(tetrahedra, data, cell);
      ASSERT_NEAR(value_weights(spline.split, weights).dot(net), cubic.value(point), 1e-11);
      ASSERT_NEAR(slope_weights(spline.split, weights, tetrahedra.gradients(cell).col(0)).dot(net),
                  cubic.gradient(point).x(), 1e-8);
    }
  }
}

/// The value and gradient of one piece's own polynomial, wherever the point is.
Vec4 jet(const CellSpline& spline, int piece, const Vec4& in_cell, const Gradients& gradients) {
  const Vec4 weights = spline.split.to_piece(piece, in_cell);
  Vec4 result;
  result << bernstein_basis(3, weights).dot(spline.ordinates.col(piece)),
      spline.split.to_piece(piece, gradients).transpose() *
          (bernstein_slopes(3, weights).transpose() * spline.ordinates.col(piece));
  return result;
}

TEST(WorseyFarin, IsC1AcrossEveryFaceOfEveryPiece) {
  Random random(2);
  const Tetrahedra tetrahedra = random_tetrahedra(random);
  const std::vector<Edge>& edges = tetrahedra.edges();
  HermiteData data;
  for (int v = 0; v < count(tetrahedra.points()); ++v) {
    data.values.push_back(random.uniform());
    data.gradients.push_back(random.in_cube());
  }
  for (int e = 0; e < count(edges); ++e) data.edge_gradients.push_back(random.in_cube());

  int within = 0, between = 0;
  for (int cell = 0; cell < tetrahedra.size(); ++cell) {
    const CellSpline spline = spline_in(tetrahedra, data, cell);
    for (int piece = 0; piece < CellSplit::kPieces; ++piece) {
      const auto [face, far, i, j] = CellSplit::roles(piece);
      Eigen::Matrix4d corners;
      corners << Vec4::Unit(i), Vec4::Unit(j), spline.split.face_points[face], spline.split.centre;
      for (int side = 0; side < 4; ++side) {
        Vec4 weights = random_weights(random);
        weights[side] = 0;
        const Vec4 on_face = corners * weights / weights.sum();
        const Vec3 point = tetrahedra.corners(cell) * on_face;
        const int other = side == 3 ? tetrahedra.cells()[cell].neighbours[face] : cell;
        if (other == kNoCell) continue;
        const Vec3 beyond = point + 1e-7 * (point - tetrahedra.corners(cell) * corners.col(side));
        const CellSpline across = spline_in(tetrahedra, data, other);
        const int other_piece = across.split.locate(tetrahedra.weights(other, beyond)).piece;
        ASSERT_TRUE(other != cell || other_piece != piece);
        const Vec4 here = jet(spline, piece, on_face, tetrahedra.gradients(cell));
        const Vec4 there =
            jet(across, other_piece, tetrahedra.weights(other, point), tetrahedra.gradients(other));
        ASSERT_LT((here - there).norm(), 1e-8 * (1 + here.norm()));
        ++(other == cell ? within : between);
      }
    }
  }
  EXPECT_EQ(within, 36 * tetrahedra.size());
  EXPECT_GT(between, 8 * tetrahedra.size());
}

Polynomial cubic_through(double (*function)(const Vec4&)) {
  Polynomial values(ordinate_count(3));
  for (int k = 0; k < values.size(); ++k) values[k] = function(regular_point(exponents_of(3)[k]));
  return interpolate(3, values);
}

TEST(SingleSheet, PlanesPassAndTwoSheetsFail) {
  EXPECT_TRUE(is_single_sheeted(3, cubic_through([](const Vec4& w) { return w[2] - 0.5; })));
  EXPECT_TRUE(is_single_sheeted(3, cubic_through([](const Vec4& w) { return w[1] + w[3] - 0.5; })));
  EXPECT_FALSE(is_single_sheeted(
      3, cubic_through([](const Vec4& w) { return (w[0] - 0.2) * (w[0] - 0.8); })));
}

}  // namespace
}  // namespace alphasolid
