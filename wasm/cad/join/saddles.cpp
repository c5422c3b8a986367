#include "cad/join/saddles.h"

#include <algorithm>

#include "cad/join/meeting.h"

namespace alphasolid::cad {
namespace {

constexpr double kSameSaddle = 0.01;  // In diameters.

/// Whether the label has vertices near the saddle on both sides of it, along its axis.
bool passes(const LabelledMesh& plan, int label, const Vec3& saddle) {
  const Primitive& surface = *plan.primitive(label);
  std::array<bool, 2> sides = {false, false};
  for (int v = 0; v < count(plan.labels); ++v) {
    const Vec3 arm = plan.position(v) - saddle;
    const double along = arm.dot(surface.axis);
    if (plan.labels[v] == label && arm.norm() < surface.radius / 2 &&
        std::abs(along) > 0.9 * arm.norm())
      sides[along > 0 ? 1 : 0] = true;
  }
  return sides[0] && sides[1];
}

void part(LabelledMesh& plan, int label, const Vec3& saddle) {
  const Vec3 axis = plan.primitive(label)->axis;
  for (int v = 0; v < count(plan.labels); ++v)
    if (plan.labels[v] == label && axis.dot(plan.position(v) - saddle) > 0)
      plan.labels[v] = count(plan.carriers);
  plan.carriers.push_back(Carrier(plan.carriers[label]));
}

/// Parts the first two cylinders that it finds. False if there are none.
bool part_once(LabelledMesh& plan, double gap) {
  const BorderGraph graph(plan);
  for (const Border& border : graph.borders) {
    const Primitive *left = plan.primitive(border.labels[0]),
                    *right = plan.primitive(border.labels[1]);
    if (left == nullptr || right == nullptr || left->kind != Kind::kCylinder ||
        right->kind != Kind::kCylinder)
      continue;
    for (const Saddle& saddle : saddles_along(border, *left, *right, gap)) {
      if (!passes(plan, border.labels[0], saddle.point) ||
          !passes(plan, border.labels[1], saddle.point))
        continue;
      for (const int label : border.labels) part(plan, label, saddle.point);
      return true;
    }
  }
  return false;
}

}  // namespace

std::vector<Saddle> saddles_along(const Border& border, const Primitive& a, const Primitive& b,
                                  double gap) {
  constexpr double kNearlyTangent = radians(25);
  std::vector<Saddle> saddles;
  if (are_tangent(a, b, border.points, 2 * gap)) return saddles;
  std::vector<Vec3> taken;
  if (!border.is_closed()) taken = {border.points.front(), border.points.back()};
  const auto is_taken = [&](const Vec3& place) {
    return std::any_of(taken.begin(), taken.end(),
                       [&](const Vec3& other) { return (other - place).norm() < kSameSaddle; });
  };
  for (const Vec3& point : border.points) {
    if (angle_between(a.offset(point).normal, b.offset(point).normal) > kNearlyTangent ||
        is_taken(point))
      continue;
    const std::optional<Vec3> saddle = saddle_point(a, b, point, gap);
    if (!saddle || is_taken(*saddle)) continue;
    taken.push_back(*saddle);
    const auto nearer = [&](const Vec3& p, const Vec3& q) {
      return (p - *saddle).norm() < (q - *saddle).norm();
    };
    const auto nearest = std::min_element(border.points.begin(), border.points.end(), nearer);
    saddles.push_back({*saddle, static_cast<int>(nearest - border.points.begin())});
  }
  return saddles;
}

void part_at_saddles(LabelledMesh& plan, double gap) {
  for (int parted = count(plan.carriers); parted > 0 && part_once(plan, gap);) --parted;
}

}  // namespace alphasolid::cad
