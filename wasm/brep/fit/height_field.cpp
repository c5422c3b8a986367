#include "brep/fit/height_field.h"

namespace alphasolid::brep {
namespace {

/// Of the rectangle's sides: room for edges to move, and for a CAD program to trim in.
constexpr double kDomainMargin = 0.06;

Mat3 axes_with(const Vec3& first, const Vec3& up) {
  Mat3 axes;
  axes << first.transpose(), up.cross(first).transpose(), up.transpose();
  return axes;
}

Box box_in(const Mat3& axes, std::span<const Vec3> points) {
  Box box;
  for (const Vec3& point : points) box.extend(axes * point);
  return box;
}

}  // namespace

HeightField::HeightField(const Vec3& axis, std::span<const Vec3> points)
    : heights_(Eigen::Matrix4d::Zero()) {
  constexpr int kTurns = 30;  // Of a right angle, in search of the smallest rectangle.
  Box box;
  for (int turn = 0; turn < kTurns; ++turn) {
    const Mat3 axes =
        axes_with(Eigen::AngleAxisd(kPi / 2 * turn / kTurns, axis) * axis.unitOrthogonal(), axis);
    const Box turned = box_in(axes, points);
    if (turn > 0 && turned.sizes().head<2>().prod() >= box.sizes().head<2>().prod()) continue;
    box = turned;
    axes_ = axes;
  }
  const Vec2 margins = kDomainMargin * (box.sizes().head<2>().array() + box.sizes().norm() / 10);
  sides_ = box.sizes().head<2>() + 2 * margins;
  origin_ = axes_.transpose() * (box.min() - Vec3(margins.x(), margins.y(), 0));
}

HeightField::HeightField(const Plane& plane)
    : origin_(plane.origin), axes_(axes_with(plane.normal.unitOrthogonal(), plane.normal)) {}

bool HeightField::reaches(std::span<const Vec3> points) const {
  const Box box = box_in(axes_, points).translated(-axes_ * origin_);
  return is_plane() || ((box.min().head<2>().array() >= 0).all() &&
                        (box.max().head<2>().array() <= sides_.array()).all());
}

std::array<int, 2> HeightField::spans_under(const Vec3& point) const {
  const Vec3 at = local(point);
  return {knots_[0].span_at(at.x() / sides_.x()), knots_[1].span_at(at.y() / sides_.y())};
}

std::array<Basis, 2> HeightField::bases(const Vec3& local) const {
  const auto along = [&](int side) {
    Basis basis = knots_[side].at(local[side] / sides_[side]);
    basis.slopes *= 1 / sides_[side];
    return basis;
  };
  return {along(0), along(1)};
}

Vec3 HeightField::rise(const std::array<Basis, 2>& bases) const {
  const auto& [u, v] = bases;
  const Eigen::Matrix4d near = heights_.block<4, 4>(u.span, v.span);
  const Vec4 along_u = near * v.values;
  return {u.values.dot(along_u), u.slopes.dot(along_u), u.values.dot(near * v.slopes)};
}

SurfacePoint HeightField::over(const Vec3& point) const {
  const Vec3 at = local(point), found = is_plane() ? Vec3::Zero() : rise(bases(at));
  return {point + (found[0] - at.z()) * axes_.row(2).transpose(),
          axes_.transpose() * Vec3(-found[1], -found[2], 1).normalized()};
}

SurfacePoint HeightField::nearest(const Vec3& point) const {
  const auto [position, normal] = over(point);
  return over(point - normal * normal.dot(point - position));
}

double HeightField::distance(const Vec3& point) const {
  const auto [position, normal] = over(point);
  return std::abs(normal.dot(point - position));
}

std::array<int, 2> HeightField::strides() const {
  const int rows = knots_[0].controls(), columns = knots_[1].controls();
  return rows <= columns ? std::array{1, rows} : std::array{columns, 1};
}

Eigen::VectorXd HeightField::heights() const {
  if (strides()[0] == 1) return heights_.reshaped();
  return heights_.transpose().reshaped();
}

void HeightField::add_to_heights(const Eigen::VectorXd& change) {
  const auto [down, across] = strides();
  for (int j = 0; j < heights_.cols(); ++j)
    for (int i = 0; i < heights_.rows(); ++i) heights_(i, j) += change[i * down + j * across];
}

void HeightField::halve(const SpanFlags& spans) {
  for (int side = 0; side < 2; ++side) {
    knots_[side].halve(spans[side], &heights_);
    heights_.transposeInPlace();
  }
}

std::variant<Primitive, SplineSurface> HeightField::geometry() const {
  if (is_plane()) return Primitive{Kind::kPlane, origin_, axes_.row(2)};
  SplineSurface surface{{knots_[0].values(), knots_[1].values()}};
  const Eigen::Matrix<double, 2, 3> scaled =
      sides_.cwiseInverse().asDiagonal() * axes_.topRows<2>();
  surface.to_parameters << scaled, -scaled * origin_;
  for (int i = 0; i < heights_.rows(); ++i) {
    std::vector<Vec3>& row = surface.controls.emplace_back();
    for (int j = 0; j < heights_.cols(); ++j) {
      const Vec3 control(sides_.x() * knots_[0].greville(i), sides_.y() * knots_[1].greville(j),
                         heights_(i, j));
      row.emplace_back(origin_ + axes_.transpose() * control);
    }
  }
  return surface;
}

}  // namespace alphasolid::brep
