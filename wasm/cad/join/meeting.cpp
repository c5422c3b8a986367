#include "cad/join/meeting.h"

#include <algorithm>

#include "cad/segment/direct_fits.h"
#include "geometry/numerics/quadric.h"

namespace alphasolid::cad {
namespace {

constexpr int kMostNewtonSteps = 40;
constexpr double kSettledMeeting = 1e-13, kLongestNewtonStep = 0.01;  // In diameters.
constexpr double kTangentWeight = 0.1;

/// Gauss-Newton steps towards a few planes.
class Step {
 public:
  void towards(const brep::Offset& plane, double weight = 1) {
    planes_.add_equation(plane.normal, -plane.distance, square(weight));
  }

  /// It hardly moves where the planes differ by less than `angle`. False once it has settled.
  bool take(Vec3& point, double angle) const {
    const Vec3 step = planes_.minimum(square(angle));
    const double length = step.norm();
    point += step * std::min(1.0, kLongestNewtonStep / std::max(length, kSettledMeeting));
    return length > kSettledMeeting;
  }

 private:
  Quadric planes_;
};

/// With the normal of `a` here. At a knife edge or in a crevice, faces touch back to back.
Primitive facing_like(const Primitive& a, Primitive b, const Vec3& point) {
  if (a.offset(point).normal.dot(b.offset(point).normal) < 0) b.sense = -b.sense;
  return b;
}

/// How far `point` is from where the normals agree, across the direction in which the curvatures
/// differ most.
brep::Offset off_tangency(const Primitive& a, const Primitive& other, const Vec3& point) {
  const Primitive b = facing_like(a, other, point);
  const Vec3 normal = a.offset(point).normal;
  const Mat3 flatten = Mat3::Identity() - normal * normal.transpose();
  const Mat3 bend = flatten * (a.hessian(point) - b.hessian(point)) * flatten;
  const Vec3 across = principal_axes(bend * bend).col(2);
  const double rate = across.dot(bend * across);
  if (std::abs(rate) < 1e-9) return {0, Vec3::Zero()};
  return {across.dot(normal - b.offset(point).normal) / rate, across};
}

}  // namespace

Vec3 Meeting::project(Vec3 point) const {
  constexpr double kLeastAngle = 1e-3;
  const Primitive like_a = facing_like(a, b, point);
  for (int k = 0; k < kMostNewtonSteps; ++k) {
    const brep::Offset from_a = a.offset(point), from_b = like_a.offset(point);
    Step step;
    if (tangent) {
      step.towards({(from_a.distance + from_b.distance) / 2, (from_a.normal + from_b.normal) / 2});
      step.towards(off_tangency(a, b, point));
    } else {
      step.towards(from_a);
      step.towards(from_b);
    }
    if (!step.take(point, kLeastAngle)) break;
  }
  return point;
}

bool are_tangent(const Primitive& a, const Primitive& other, std::span<const Vec3> border,
                 double gap) {
  constexpr int kProbes = 5;
  // Beside a small fillet, a border that is one vertex out is already this far round.
  constexpr double kRoughAngle = radians(60), kKink = radians(2);
  int touching = 0;
  for (int k = 0; k < kProbes; ++k) {
    const Vec3& start = border[(2 * k + 1) * count(border) / (2 * kProbes)];
    const Primitive b = facing_like(a, other, start);
    if (angle_between(a.offset(start).normal, b.offset(start).normal) > kRoughAngle) continue;
    const Vec3 point = Meeting{a, b, true}.project(start);
    const brep::Offset from_a = a.offset(point), from_b = b.offset(point);
    if ((point - start).norm() < kMostStray && std::abs(from_a.distance - from_b.distance) < gap &&
        angle_between(from_a.normal, from_b.normal) < kKink &&
        !off_tangency(a, b, point).normal.isZero())
      ++touching;
  }
  return touching >= kProbes - 1;
}

bool meet_along(const Primitive& a, const Primitive& b, std::span<const Vec3> border,
                double stray) {
  constexpr double kGap = 1e-4;
  const Meeting meeting{a, b, are_tangent(a, b, border, kGap)};
  return std::all_of(border.begin(), border.end(), [&](const Vec3& point) {
    const Vec3 edge = meeting.project(point);
    return (edge - point).norm() < stray && std::abs(b.distance(edge)) < kGap;
  });
}

std::optional<Vec3> saddle_point(const Primitive& a, const Primitive& b, const Vec3& start,
                                 double gap) {
  Vec3 point = start;
  for (int k = 0; k < kMostNewtonSteps; ++k) {
    point = a.nearest(point);
    const Vec3 normal = a.offset(point).normal;
    const Mat3 upright = normal * normal.transpose(), flatten = Mat3::Identity() - upright;
    const Mat3 bend = flatten * (a.hessian(point) - b.hessian(point)) * flatten + upright;
    if (!(bend.determinant() < -1)) return {};
    point -= bend.inverse() * flatten * (normal - b.offset(point).normal);
  }
  if (!(std::abs(b.distance(point)) < gap && (point - start).norm() < kMostStray / 4)) return {};
  return point;
}

Vec3 Junction::solve(Vec3 start) const {
  constexpr double kLeastAngle = 0.01;
  for (int k = 0; k < kMostNewtonSteps; ++k) {
    Step step;
    for (const Primitive& surface : surfaces) step.towards(surface.offset(start));
    for (const auto& [a, b] : tangent_pairs)
      step.towards(off_tangency(surfaces[a], surfaces[b], start), kTangentWeight);
    if (!step.take(start, kLeastAngle)) break;
  }
  return start;
}

double Junction::miss(const Vec3& point) const {
  double worst = 0;
  for (const Primitive& surface : surfaces)
    worst = std::max(worst, std::abs(surface.distance(point)));
  for (const auto& [a, b] : tangent_pairs)
    worst = std::max(
        worst, kTangentWeight * std::abs(off_tangency(surfaces[a], surfaces[b], point).distance));
  return point.allFinite() ? worst : 1;
}

}  // namespace alphasolid::cad
