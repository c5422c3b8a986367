#include "implicit/spline/cell_spline.h"

#include <limits>

namespace alphasolid {
namespace {

/// The corner whose coordinate runs out first as multiples of `point` are taken from `weights`.
int first_exhausted(const Vec4& weights, const Vec4& point) {
  int first = 0;
  double least = kInfinity;
  for (int k = 0; k < 4; ++k) {
    if (point[k] <= 0 || weights[k] >= least * point[k]) continue;
    least = weights[k] / point[k];
    first = k;
  }
  return first;
}

}  // namespace

CellSplit CellSplit::in_four() {
  return {Vec4::Constant(0.25), {Vec4::Unit(1), Vec4::Unit(2), Vec4::Unit(3), Vec4::Unit(0)}};
}

std::array<int, 4> CellSplit::roles(int piece) {
  const int face = piece / 3;
  const auto on_face = [&](int k) { return (face + 1 + (piece + k) % 3) % 4; };
  return {face, on_face(0), on_face(1), on_face(2)};
}

CellSplit::Place CellSplit::locate(const Vec4& in_cell) const {
  const int face = first_exhausted(in_cell, centre);
  const int far =
      first_exhausted(in_cell - in_cell[face] / centre[face] * centre, face_points[face]);
  const int piece = 3 * face + (far - face + 3) % 4 % 3;
  return {piece, to_piece(piece, in_cell)};
}

double CellSpline::value(const Vec4& in_cell) const {
  const auto [piece, weights] = split.locate(in_cell);
  return bernstein_basis(degree, weights).dot(ordinates.col(piece));
}

Vec3 CellSpline::gradient(const Vec4& in_cell, const Gradients& of_cell) const {
  const auto [piece, weights] = split.locate(in_cell);
  const Vec4 slopes =
      bernstein_slopes(degree, weights).transpose().lazyProduct(ordinates.col(piece));
  return split.to_piece(piece, of_cell).transpose() * slopes;
}

SurfacePoint SplineFunction::project(const Vec3& point, int& cell) const {
  constexpr int kNewtonSteps = 10;
  constexpr double kSettled = 1e-12, kLongestStep = 0.1;  // Of the cell's span.
  SurfacePoint reached{point, Vec3::UnitZ()};
  Vec3 next = point;
  for (int step = 0; step < kNewtonSteps; ++step) {
    const CellPoint at = tetrahedra.locate(next, cell);
    if (!cells[at.cell].may_vanish()) break;
    const Vec3 slope = gradient(at);
    if (!(slope.squaredNorm() > 0)) break;
    cell = at.cell;
    reached = {next, slope.normalized()};
    const double distance = value(at) / slope.norm(), span = tetrahedra.span(cell);
    if (std::abs(distance) < kSettled * span) break;
    next -= std::clamp(distance, -kLongestStep * span, kLongestStep * span) * reached.normal;
  }
  return reached;
}

}  // namespace alphasolid
