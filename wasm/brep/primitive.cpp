#include "brep/primitive.h"

namespace alphasolid::brep {
namespace {

constexpr double kOnAxis = 1e-14;

/// The half plane that holds the axis and a point.
struct Meridian {
  [[gnu::always_inline]] Meridian(const Primitive& surface, const Vec3& point) {
    const Vec3 from_origin = point - surface.origin;
    const double height = surface.axis.dot(from_origin);
    const Vec3 across = from_origin - height * surface.axis;
    place = {across.norm(), height};
    outward = place.x() > kOnAxis ? Vec3(across * (1 / place.x())) : surface.axis.unitOrthogonal();
  }

  Vec2 place;  // From the axis, and along it.
  Vec3 outward;
};

struct ProfileOffset {
  double distance;
  Vec2 normal;
};

[[gnu::always_inline]] inline ProfileOffset profile_offset(const Primitive& surface,
                                                           const Vec2& place) {
  if (surface.kind == Kind::kCylinder) return {place.x() - surface.radius, Vec2::UnitX()};
  if (surface.kind == Kind::kCone) {
    const Vec2 normal(std::cos(surface.angle), -std::sin(surface.angle));
    return {normal.dot(place - Vec2(surface.radius, 0)), normal};
  }
  const Vec2 from_centre = place - Vec2(surface.major, 0);
  const double length = from_centre.norm();
  return {length - surface.radius, length > kOnAxis ? Vec2(from_centre / length) : Vec2::UnitX()};
}

}  // namespace

Offset Primitive::offset(const Vec3& point) const {
  if (kind == Kind::kPlane) return {sense * axis.dot(point - origin), sense * axis};
  const Meridian meridian(*this, point);
  const auto [distance, normal] = profile_offset(*this, meridian.place);
  return {sense * distance, sense * (normal.x() * meridian.outward + normal.y() * axis)};
}

double Primitive::distance(const Vec3& point) const {
  const Vec3 from_origin = point - origin;
  const double height = axis.dot(from_origin);
  if (kind == Kind::kPlane) return sense * height;
  return sense * profile_offset(*this, {(from_origin - height * axis).norm(), height}).distance;
}

Vec3 Primitive::nearest(const Vec3& point) const {
  const auto [distance, normal] = offset(point);
  return point - distance * normal;
}

Mat3 Primitive::hessian(const Vec3& point) const {
  if (kind == Kind::kPlane) return Mat3::Zero();
  const Meridian meridian(*this, point);
  const auto [distance, normal] = profile_offset(*this, meridian.place);
  const Vec3 round = axis.cross(meridian.outward),
             along = normal.x() * axis - normal.y() * meridian.outward;
  const bool straight = kind == Kind::kCylinder || kind == Kind::kCone;
  const double profile_bend = straight ? 0 : 1 / std::max(distance + radius, kOnAxis),
               round_bend = kind == Kind::kSphere
                                ? profile_bend
                                : normal.x() / std::max(meridian.place.x(), kOnAxis);
  return sense *
         (round_bend * round * round.transpose() + profile_bend * along * along.transpose());
}

Vec3 Primitive::spine(const Vec3& point) const {
  if (kind == Kind::kCylinder) return onto_axis(point);
  return origin + major * Meridian(*this, point).outward;
}

Vec2 Primitive::parameters(const Vec3& point) const {
  const Vec3 from_origin = point - origin;
  Vec2 flat(reference.dot(from_origin), axis.cross(reference).dot(from_origin));
  if (kind == Kind::kPlane) return flat;
  const double height = axis.dot(from_origin);
  const bool straight = kind == Kind::kCylinder || kind == Kind::kCone;
  return {std::atan2(flat.y(), flat.x()),
          straight ? height : std::atan2(height, flat.norm() - major)};
}

Vec3 Primitive::at(const Vec2& parameters) const {
  const double u = parameters.x(), v = parameters.y();
  const Vec3 sideways = axis.cross(reference);
  if (kind == Kind::kPlane) return origin + u * reference + v * sideways;
  const Vec3 outward = std::cos(u) * reference + std::sin(u) * sideways;
  if (kind == Kind::kCylinder || kind == Kind::kCone)
    return origin + (radius + v * std::tan(angle)) * outward + v * axis;
  return origin + (major + radius * std::cos(v)) * outward + radius * std::sin(v) * axis;
}

}  // namespace alphasolid::brep
