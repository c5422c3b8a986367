#include "cad/segment/primitive_fit.h"

#include <Eigen/Cholesky>
#include <utility>

namespace alphasolid::cad {
namespace {

constexpr double kHuber = 2.5;  // In deviations.
constexpr double kMostIndependentPoints = 250;

struct NormalEquations {
  NormalEquations(const Primitive& surface, std::span<const Vec3> points, double noise) {
    const Vec3 u = surface.axis.unitOrthogonal(), v = surface.axis.cross(u);
    const double knee = kHuber * noise, cosine = std::cos(surface.angle),
                 sine = std::sin(surface.angle);
    for (const Vec3& point : points) {
      const auto [distance, normal] = surface.offset(point);
      const Vec3 arm = point - surface.origin, moment = arm.cross(normal);
      const double height = arm.dot(surface.axis), rise = normal.dot(surface.axis);
      const double from_axis = std::sqrt(std::max(arm.squaredNorm() - square(height), 1e-24));
      Change sink;  // How fast the distance falls.
      sink << moment.dot(u), moment.dot(v), normal.dot(u), normal.dot(v), rise,
          surface.sense * cosine,
          surface.kind == Kind::kCone
              ? surface.sense * ((from_axis - surface.radius) * sine + height * cosine)
              : (normal.dot(arm) - rise * height) / from_axis;
      const double size = std::abs(distance), weight = size <= knee ? 1 : knee / size;
      cost += size <= knee ? square(size) : knee * (2 * size - knee);
      const Change weighted = weight * sink;
      add_lower_half(weighted, sink, std::make_index_sequence<Change::SizeAtCompileTime>());
      right += distance * weighted;
    }
    matrix.triangularView<Eigen::StrictlyUpper>() = matrix.transpose();
  }

  template <std::size_t... Column>
  void add_lower_half(const Change& a, const Change& b,
                      std::index_sequence<Column...> /*columns*/) {
    constexpr int kSize = Change::SizeAtCompileTime;
    ((matrix.col(Column).template tail<kSize - Column>() +=
      b[Column] * a.template tail<kSize - Column>()),
     ...);
  }

  /// With a one on the diagonal for whatever is not free.
  Eigen::LDLT<ChangeMatrix> factors(const Change& free, double damping) const {
    ChangeMatrix damped = free.asDiagonal() * matrix * free.asDiagonal();
    damped.diagonal() = (1 + damping) * damped.diagonal().array() + 1e-14 + (1 - free.array());
    return Eigen::LDLT<ChangeMatrix>(damped);
  }

  ChangeMatrix matrix = ChangeMatrix::Zero();
  Change right = Change::Zero();
  double cost = 0;
};

/// The same surface with its origin among the points, so that tilts and shifts are independent.
Primitive centred(Primitive surface, std::span<const Vec3> points) {
  Vec3 centre = Vec3::Zero();
  for (const Vec3& point : points) centre += point / count(points);
  if (surface.kind == Kind::kPlane) surface.origin = surface.nearest(centre);
  if (surface.kind == Kind::kCylinder || surface.kind == Kind::kCone) {
    surface.radius += surface.axis.dot(centre - surface.origin) * std::tan(surface.angle);
    surface.origin = surface.onto_axis(centre);
  }
  return surface;
}

}  // namespace

Change freedoms(Kind kind, Held held) {
  Change free = Change::Ones();
  if (kind == Kind::kSphere || held != Held::kNothing) free.segment<2>(kTilt).setZero();
  if (kind == Kind::kPlane || held == Held::kAxis) free.segment<2>(kShift).setZero();
  if (kind == Kind::kCylinder || kind == Kind::kCone) free[kLift] = 0;
  if (kind == Kind::kPlane) free[kRadius] = 0;
  if (kind != Kind::kCone && kind != Kind::kTorus) free[kSecond] = 0;
  return free;
}

Primitive changed(Primitive surface, const Change& change) {
  const Vec3 u = surface.axis.unitOrthogonal(), v = surface.axis.cross(u);
  surface.origin += change[kShift] * u + change[kShift + 1] * v + change[kLift] * surface.axis;
  if (!change.segment<2>(kTilt).isZero(0))
    surface.axis = (surface.axis - change[kTilt] * v + change[kTilt + 1] * u).normalized();
  surface.reference = surface.axis.unitOrthogonal();
  surface.radius += change[kRadius];
  (surface.kind == Kind::kCone ? surface.angle : surface.major) += change[kSecond];
  return surface;
}

double misfit(const Primitive& surface, std::span<const Vec3> points, double noise) {
  const double most = kOutlierCost * square(noise);
  double sum = 0;
  for (const Vec3& point : points) sum += std::min(most, square(surface.distance(point)));
  return sum / square(noise);
}

Primitive fit_primitive(Primitive start, std::span<const Vec3> points, double noise, Held held,
                        int steps) {
  constexpr double kSettled = 0.02;  // In squared deviations, over all the points.
  if (points.empty()) return start;
  const Change free = freedoms(start.kind, held);
  Primitive best = centred(start, points);
  NormalEquations equations(best, points, noise);
  double damping = 1e-6;
  for (int step = 0; step < steps; ++step) {
    const Change change =
        equations.factors(free, damping).solve(free.cwiseProduct(equations.right));
    Primitive trial = changed(best, change);
    if (change.dot(equations.right) < kSettled * square(noise)) return trial;
    const NormalEquations there(trial, points, noise);
    if (there.cost < equations.cost) {
      best = trial;
      equations = there;
      damping /= 10;
    } else {
      damping = std::max(30 * damping, 1e-5);
    }
  }
  return best;
}

double independent_points(int points) { return points / (1 + points / kMostIndependentPoints); }

ChangeMatrix covariance(const Primitive& surface, std::span<const Vec3> points, double noise,
                        Held held) {
  const Change free = freedoms(surface.kind, held);
  const Eigen::LDLT<ChangeMatrix> factors =
      NormalEquations(surface, points, noise).factors(free, 0);
  ChangeMatrix inverse;
  for (int k = 0; k < free.size(); ++k)
    inverse.col(k) = factors.solve(Change(free[k] * Change::Unit(k)));
  return inverse * square(noise) * (1 + count(points) / kMostIndependentPoints);
}

bool is_plausible(const Primitive& surface) {
  constexpr double kLargest = 8;  // In diameters.
  constexpr double kLeastTaper = radians(0.2), kMostTaper = radians(89);
  if (!surface.origin.allFinite() || !surface.axis.allFinite()) return false;
  if (surface.kind == Kind::kPlane) return true;
  if (surface.kind == Kind::kCone &&
      !(std::abs(surface.angle) > kLeastTaper && std::abs(surface.angle) < kMostTaper))
    return false;
  if (surface.kind == Kind::kTorus && !(surface.major > 0 && surface.major < kLargest))
    return false;
  return surface.radius > 0 && surface.radius < kLargest;
}

}  // namespace alphasolid::cad
