#include "brep/fit/face_fit.h"

#include <algorithm>

namespace alphasolid::brep {
namespace {

/// Beyond this, two simpler faces serve better.
constexpr int kMostControls = 700;
/// In spans: a normal that is off by a radian counts as a point that is off by this much.
constexpr double kNormalLength = 0.1;
/// For the squared derivatives over a cell, by their order. The third leaves curvature alone. The
/// others calm the spline far from its samples, and make the equations definite.
constexpr std::array kStiffness = {0.0, 0.0, 1e-5, 3e-4};

/// A symmetric 4 x 4 matrix, by the entries on and below its diagonal.
using Packed = Eigen::Matrix<double, 10, 1>;
/// A cell's 16 x 16 matrix is a sum of Kronecker products of two such, so this holds it all.
using Cell = Eigen::Matrix<double, 10, 10>;

constexpr int packed_index(int i, int j) {
  return i < j ? packed_index(j, i) : i * (i + 1) / 2 + j;
}

Packed packed_square(const Vec4& x) {
  Packed packed;
  packed << x[0] * x[0], x[1] * x.head<2>(), x[2] * x.head<3>(), x[3] * x;
  return packed;
}

/// By the order of the derivative, the mean products of a span's B-splines, by Gauss's rule.
std::array<Packed, 4> mean_products(Eigen::Matrix4d polynomials) {
  constexpr std::array<double, 3> kPlaces = {0.1127016654, 0.5, 0.8872983346},
                                  kWeights = {5.0 / 18, 8.0 / 18, 5.0 / 18};
  std::array<Packed, 4> products;
  for (Packed& product : products) {
    product.setZero();
    for (int k = 0; k < 3; ++k) {
      const double s = kPlaces[k];
      product += kWeights[k] * packed_square(polynomials * Vec4(1, s, s * s, s * s * s));
    }
    for (int power = 1; power < 4; ++power)
      polynomials.col(power - 1) = power * polynomials.col(power);
    polynomials.col(3).setZero();
  }
  return products;
}

/// With v's span changing slowest.
std::vector<Cell> stiffness_of_cells(const HeightField& surface) {
  constexpr std::array<std::array<int, 4>, 4> kBinomials = {{{1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}}};
  std::array<std::vector<Eigen::Matrix<double, 10, 4>>, 2> factors;
  for (int side = 0; side < 2; ++side) {
    for (int span = 0; span < surface.knots(side).spans(); ++span) {
      const std::array<Packed, 4> products = mean_products(surface.knots(side).polynomials(span));
      auto& factor = factors[side].emplace_back();
      for (int k = 0; k < 4; ++k) factor.col(k) = surface.width(side, span) * products[k];
    }
  }
  Eigen::Matrix4d mix = Eigen::Matrix4d::Zero();
  for (int order = 0; order < 4; ++order)
    for (int k = 0; k <= order; ++k) mix(k, order - k) = kStiffness[order] * kBinomials[order][k];
  std::vector<Cell> cells;
  cells.reserve(factors[0].size() * factors[1].size());
  for (const auto& v : factors[1]) {
    const Eigen::Matrix<double, 4, 10> mixed = mix.lazyProduct(v.transpose());
    for (const auto& u : factors[0]) cells.emplace_back(u.lazyProduct(mixed));
  }
  return cells;
}

void add_cell(const Cell& cell, int first, const std::array<int, 2>& strides, BandMatrix& matrix) {
  const bool u_is_fast = strides[0] == 1;
  const int stride = std::max(strides[0], strides[1]);
  const Cell by_speed = u_is_fast ? cell : Cell(cell.transpose());
#pragma GCC unroll 16
  for (int column = 0; column < 16; ++column)
#pragma GCC unroll 16
    for (int row = column; row < 16; ++row)
      matrix(first + row % 4 + row / 4 * stride, first + column % 4 + column / 4 * stride) +=
          by_speed(packed_index(row % 4, column % 4), packed_index(row / 4, column / 4));
}

}  // namespace

FaceEquations::FaceEquations(const FittedFace& face)
    : right(Eigen::VectorXd::Zero(face.surface.controls())) {
  const HeightField& surface = face.surface;
  const std::array<int, 2> strides = surface.strides();
  const int row_length = surface.knots(0).spans();
  std::vector<Cell> cells = stiffness_of_cells(surface);
  for (const auto& [position, normal, area, trust] : face.samples) {
    const Vec3 at = surface.local(position), up = surface.axes() * normal;
    const auto [u, v] = surface.bases(at);
    // Each miss is scaled by the normal's rise, so that a steep sample asks for no infinite slope.
    const double rise = up.z(), weight = area * rise,
                 u_weight = trust * weight * square(kNormalLength * surface.width(0, u.span)),
                 v_weight = trust * weight * square(kNormalLength * surface.width(1, v.span));
    const Packed u_values = packed_square(u.values), v_values = packed_square(v.values),
                 u_terms = rise * (weight * u_values + u_weight * packed_square(u.slopes)),
                 v_terms = rise * v_weight * packed_square(v.slopes);
    Cell& cell = cells[u.span + v.span * row_length];
    for (int k = 0; k < 10; ++k) cell.col(k) += v_values[k] * u_terms + v_terms[k] * u_values;
    const Vec4 pull = weight * rise * at.z() * u.values - u_weight * up.x() * u.slopes,
               tilt = -v_weight * up.y() * u.values;
    for (int j = 0; j < 4; ++j)
      for (int i = 0; i < 4; ++i)
        right[(u.span + i) * strides[0] + (v.span + j) * strides[1]] +=
            pull[i] * v.values[j] + tilt[i] * v.slopes[j];
  }
  matrix = BandMatrix(surface.controls(), 3 * (strides[0] + strides[1]));
  for (int k = 0; k < count(cells); ++k)
    add_cell(cells[k], k % row_length * strides[0] + k / row_length * strides[1], strides, matrix);
  right -= matrix * surface.heights();
}

void flag_misses(const FittedFace& face, double accuracy, SpanFlags& spans) {
  struct Miss {
    bool any = false;
    Vec2 change = Vec2::Zero();  // How much the error varies along each side.
  };
  const HeightField& surface = face.surface;
  const int row_length = surface.knots(0).spans();
  std::vector<Miss> misses(row_length * surface.knots(1).spans());
  for (const Sample& sample : face.samples) {
    const Vec3 at = surface.local(sample.position), up = surface.axes() * sample.normal;
    const std::array<Basis, 2> bases = surface.bases(at);
    const Vec3 rise = surface.rise(bases);
    Miss& miss = misses[bases[0].span + bases[1].span * row_length];
    miss.any = miss.any || std::abs(rise[0] - at.z()) * up.z() > accuracy;
    for (int side = 0; side < 2; ++side)
      miss.change[side] += sample.area * square((rise[1 + side] * up.z() + up[side]) * up.z() *
                                                surface.width(side, bases[side].span));
  }
  for (int k = 0; k < count(misses); ++k) {
    const auto& [any, change] = misses[k];
    if (any && 2 * change[0] >= change[1]) spans[0][k % row_length] = 1;
    if (any && 2 * change[1] >= change[0]) spans[1][k / row_length] = 1;
  }
}

int controls_after(const SpanFlags& spans) {
  const auto along = [](const Flags& side) {
    return count(side) + 3 + static_cast<int>(std::count(side.begin(), side.end(), 1));
  };
  return along(spans[0]) * along(spans[1]);
}

bool fit_face(FittedFace& face, double accuracy) {
  for (HeightField& surface = face.surface;;) {
    FaceEquations equations(face);
    surface.add_to_heights(BandCholesky(std::move(equations.matrix)).solve(equations.right));
    SpanFlags spans = surface.no_spans();
    flag_misses(face, accuracy, spans);
    if (controls_after(spans) == surface.controls()) return true;
    if (controls_after(spans) > kMostControls) return false;
    surface.halve(spans);
  }
}

}  // namespace alphasolid::brep
