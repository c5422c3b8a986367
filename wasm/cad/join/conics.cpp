#include "cad/join/conics.h"

#include <algorithm>

#include "brep/domain.h"
#include "cad/segment/direct_fits.h"

namespace alphasolid::cad {
namespace {

constexpr double kLargest = 20;  // Of a semi-axis, in diameters.

double angle_on(const brep::Conic& conic, const Vec3& point) {
  const Vec3 arm = point - conic.centre;
  return std::atan2(arm.dot(conic.minor) / conic.minor.squaredNorm(),
                    arm.dot(conic.major) / conic.major.squaredNorm());
}

/// Cuts out the arc that the points run along.
std::optional<brep::Conic> arc_of(brep::Conic conic, std::span<const Vec3> points,
                                  double accuracy) {
  if (!(conic.major.norm() < kLargest)) return {};
  conic.from = angle_on(conic, points[0]);
  conic.sweep = 0;
  for (const Vec3& point : points) {
    const double angle = angle_on(conic, point);
    if (!((conic.at(angle) - point).norm() <= accuracy)) return {};
    conic.sweep += brep::wrapped(angle - conic.from - conic.sweep);
  }
  if (conic.sweep < 0) conic = {conic.centre, conic.major, -conic.minor, -conic.from, -conic.sweep};
  if (conic.sweep > 2 * kPi + 1e-9) return {};
  return conic;
}

}  // namespace

bool is_straight(std::span<const Vec3> points, double accuracy) {
  const Vec3 chord = points.back() - points.front();
  return !chord.isZero(0) && std::all_of(points.begin(), points.end(), [&](const Vec3& point) {
    return (point - points.front()).cross(chord).norm() <= accuracy * chord.norm();
  });
}

std::optional<brep::Conic> circle_through(std::span<const Vec3> points, double accuracy) {
  const int last = count(points) - 1;
  const Vec3& middle = points[last / 2];
  // Through both ends, unless they are too near each other to fix it.
  const int inset =
      4 * (points[0] - points[last]).norm() < (points[0] - middle).norm() ? last / 6 : 0;
  const Vec3 a = points[inset] - middle, b = points[last - inset] - middle, normal = a.cross(b);
  const Vec3 arm =
      (a.squaredNorm() * b - b.squaredNorm() * a).cross(normal) / (2 * normal.squaredNorm());
  const Vec3 askew(0.36, 0.48, 0.8);  // No part is likely to have an axis this way.
  const Vec3 start = askew.cross(normal).cross(normal).normalized() * arm.norm();
  std::optional<brep::Conic> circle =
      arc_of({middle + arm, start, normal.normalized().cross(start)}, points, accuracy);
  if (circle && points[0] == points[last]) circle->from = 0;
  return circle;
}

/// In coordinates that make the points' cloud round, x^2 + y^2 is linear in the conic's other
/// terms.
std::optional<brep::Conic> ellipse_through(std::span<const Vec3> points, double accuracy) {
  using Terms = Eigen::Matrix<double, 5, 1>;
  Flat flat = fit_flat(points);
  const Vec3 normal = flat.normal();
  flat.u = flat.vector(fit_line(flat.flatten(points)).direction);
  flat.v = normal.cross(flat.u);
  Vec2 spread = Vec2::Zero();
  for (const Vec3& point : points) spread = spread.cwiseMax(flat.flatten(point).cwiseAbs());
  Eigen::Matrix<double, 5, 5> matrix = Eigen::Matrix<double, 5, 5>::Zero();
  Terms right = Terms::Zero();
  for (const Vec3& point : points) {
    const Vec2 p = flat.flatten(point).cwiseQuotient(spread);
    const Terms terms(square(p.x()) - square(p.y()), 2 * p.x() * p.y(), p.x(), p.y(), 1);
    matrix += terms * terms.transpose();
    right -= p.squaredNorm() * terms;
  }
  const Terms c = matrix.ldlt().solve(right);
  Eigen::Matrix2d form;
  form << 1 + c[0], c[1], c[1], 1 - c[0];
  const Vec2 centre = -form.inverse() * c.segment<2>(2) / 2;
  form = spread.cwiseInverse().asDiagonal() * form * spread.cwiseInverse().asDiagonal() /
         (centre.dot(form * centre) - c[4]);
  const double turn = std::atan2(-2 * form(0, 1), form(1, 1) - form(0, 0)) / 2;
  const auto semi_axis = [&](double angle) -> Vec3 {
    const Vec2 way(std::cos(angle), std::sin(angle));
    return flat.vector(way) / std::sqrt(way.dot(form * way));
  };
  return arc_of(
      {flat.lift(centre.cwiseProduct(spread)), semi_axis(turn), semi_axis(turn + kPi / 2)}, points,
      accuracy);
}

}  // namespace alphasolid::cad
