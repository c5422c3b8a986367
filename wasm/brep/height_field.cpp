#include "brep/height_field.h"

#include "brep/uniform_spline.h"
#include "geometry/sparse_solve.h"

namespace alphasolid::brep {
namespace {

/// Beyond this, two simpler faces serve better.
constexpr int kMostControls = 700;
/// Of the rectangle's sides: room for edges to move, and for a CAD program to trim in.
constexpr double kMargin = 0.06;
/// For the squared differences of the controls, which steady them where there are no samples.
constexpr double kStiffness = 1e-5, kTwistStiffness = 1e-3;

using Block = Eigen::Matrix<double, 16, 1>;

Block outer(const Vec4& u, const Vec4& v) { return Eigen::Matrix4d(u * v.transpose()).reshaped(); }

/// The normal equations for a grid of controls, in which each touches those within three steps.
class GridEquations {
 public:
  explicit GridEquations(const Eigen::Array2i& spans)
      : spans_(spans),
        blocks_(spans.prod(), Eigen::Matrix<double, 16, 16>::Zero()),
        right_(Eigen::VectorXd::Zero((spans + 3).prod())) {}

  /// A row over the 4 x 4 controls from (i, j).
  void add(int i, int j, const Block& row, double goal, double weight) {
    auto& block = blocks_[i + j * spans_[0]];
    for (int k = 0; k < 16; ++k) {
      block.col(k) += weight * row[k] * row;
      right_[control(i, j, k)] += weight * goal * row[k];
    }
  }

  /// Third differences leave curvature alone. Weak second ones make the system definite.
  void add_stiffness() {
    const Vec4 bend(1, -1, -1, 1), twist(1, -3, 3, -1), slope(0, -1, 1, 0);
    Eigen::Matrix<double, 16, 16> block =
        kStiffness * outer(slope, slope) * outer(slope, slope).transpose();
    for (int k = 0; k < 4; ++k) {
      for (const auto& [line, weight] :
           {std::pair(bend, kStiffness), std::pair(twist, kTwistStiffness)}) {
        const Block along = outer(line, Vec4::Unit(k)), across = outer(Vec4::Unit(k), line);
        block += weight / 4 * (along * along.transpose() + across * across.transpose());
      }
    }
    for (auto& own : blocks_) own += block;
  }

  Eigen::MatrixXd solve() const {
    std::vector<SparseEntry> entries;
    for (int cell = 0; cell < count(blocks_); ++cell) {
      const int i = cell % spans_[0], j = cell / spans_[0];
      for (int a = 0; a < 16; ++a)
        for (int b = 0; b <= a; ++b)
          entries.push_back({control(i, j, a), control(i, j, b), blocks_[cell](a, b)});
    }
    constexpr double kAnchor = 1e-12;  // For samples that all lie on a line.
    for (int k = 0; k < right_.size(); ++k) entries.push_back({k, k, kAnchor});
    return solve_positive_definite(entries, right_).reshaped(spans_[0] + 3, spans_[1] + 3);
  }

 private:
  int control(int i, int j, int k) const { return i + k % 4 + (j + k / 4) * (spans_[0] + 3); }

  Eigen::Array2i spans_;
  std::vector<Eigen::Matrix<double, 16, 16>> blocks_;
  Eigen::VectorXd right_;
};

Mat3 axes_with(const Vec3& first, const Vec3& up) {
  Mat3 axes;
  axes << first.transpose(), up.cross(first).transpose(), up.transpose();
  return axes;
}

Box box_in(const Mat3& axes, std::span<const Sample> samples) {
  Box box;
  for (const Sample& sample : samples) box.extend(axes * sample.position);
  return box;
}

}  // namespace

HeightField::HeightField(const Vec3& axis, std::span<const Sample> samples) {
  constexpr int kTurns = 30;  // Of a right angle, in search of the smallest rectangle.
  Box box;
  for (int turn = 0; turn < kTurns; ++turn) {
    const Mat3 axes =
        axes_with(Eigen::AngleAxisd(kPi / 2 * turn / kTurns, axis) * axis.unitOrthogonal(), axis);
    const Box turned = box_in(axes, samples);
    if (turn > 0 && turned.sizes().head<2>().prod() >= box.sizes().head<2>().prod()) continue;
    box = turned;
    axes_ = axes;
  }
  const Vec2 margins = kMargin * (box.sizes().head<2>().array() + box.sizes().norm() / 10);
  sides_ = box.sizes().head<2>() + 2 * margins;
  origin_ = axes_.transpose() * (box.min() - Vec3(margins.x(), margins.y(), 0));
}

HeightField HeightField::plane(const Plane& plane) {
  HeightField field;
  field.origin_ = plane.origin;
  field.axes_ = axes_with(plane.normal.unitOrthogonal(), plane.normal);
  field.sides_.setOnes();
  return field;
}

SurfacePoint HeightField::over(const Vec3& point) const {
  const Vec2 flat = flatten(point);
  Vec3 local(flat.x(), flat.y(), 0), normal = Vec3::UnitZ();
  if (!is_plane()) {
    const SplineBasis u(flat.x() / sides_.x(), spans_[0]), v(flat.y() / sides_.y(), spans_[1]);
    const Eigen::Matrix4d near = heights_.block<4, 4>(u.first, v.first);
    local.z() = u.values.dot(near * v.values);
    normal.head<2>() << -u.slopes.dot(near * v.values) / sides_.x(),
        -u.values.dot(near * v.slopes) / sides_.y();
  }
  return {origin_ + axes_.transpose() * local, axes_.transpose() * normal.normalized()};
}

SurfacePoint HeightField::nearest(const Vec3& point) const {
  const auto [position, normal] = over(point);
  return over(point - normal * normal.dot(point - position));
}

double HeightField::distance(const Vec3& point) const {
  const auto [position, normal] = over(point);
  return std::abs(normal.dot(point - position));
}

Vec2 HeightField::refit(std::span<const Sample> samples) {
  GridEquations equations(spans_);
  const double interval = (sides_.array() / spans_.cast<double>()).minCoeff();
  for (const auto& [position, normal, weight, normal_length] : samples) {
    const Vec3 local = axes_ * (position - origin_), up = axes_ * normal;
    const SplineBasis u(local.x() / sides_.x(), spans_[0]), v(local.y() / sides_.y(), spans_[1]);
    equations.add(u.first, v.first, outer(u.values, v.values), local.z(), weight);
    // Scaled by the normal's rise, so that a steep sample asks for no infinite slope.
    const double slope_weight = weight * square(normal_length * interval);
    equations.add(u.first, v.first, outer(u.slopes, v.values) * up.z() / sides_.x(), -up.x(),
                  slope_weight);
    equations.add(u.first, v.first, outer(u.values, v.slopes) * up.z() / sides_.y(), -up.y(),
                  slope_weight);
  }
  equations.add_stiffness();
  heights_ = equations.solve();

  double squares = 0, worst = 0;
  for (const Sample& sample : samples) {
    const double miss = distance(sample.position);
    squares += square(miss);
    worst = std::max(worst, miss);
  }
  return {std::sqrt(squares / count(samples)), worst};
}

bool HeightField::add_knots() {
  const Eigen::Array2i finer = spans_ * 3 / 2 + 1;
  if ((finer + 3).prod() > kMostControls) return false;
  spans_ = finer;
  return true;
}

bool HeightField::fit(std::span<const Sample> samples, double accuracy) {
  for (Vec2 error = refit(samples); error[1] > accuracy;) {
    // More knots along whichever side gains most from them.
    std::array<HeightField, 2> finer = {*this, *this};
    std::array<Vec2, 2> errors;
    for (int side = 0; side < 2; ++side) {
      finer[side].spans_[side] = spans_[side] * 7 / 4 + 1;
      if ((finer[side].spans_ + 3).prod() > kMostControls) return false;
      errors[side] = finer[side].refit(samples);
    }
    const int better = errors[1][0] < errors[0][0] ? 1 : 0;
    *this = finer[better];
    error = errors[better];
  }
  return true;
}

std::variant<Plane, SplineSurface> HeightField::geometry() const {
  if (is_plane()) return Plane{origin_, axes_.row(2)};
  SplineSurface surface{std::vector<std::vector<Vec3>>(heights_.rows())};
  for (int j = 0; j < heights_.cols(); ++j) {
    std::vector<Vec3> column;
    for (int i = 0; i < heights_.rows(); ++i) {
      const Vec3 local(sides_.x() * (i - 1) / spans_[0], sides_.y() * (j - 1) / spans_[1],
                       heights_(i, j));
      column.emplace_back(origin_ + axes_.transpose() * local);
    }
    column = clamped(column);
    for (int i = 0; i < count(column); ++i) surface.controls[i].push_back(column[i]);
  }
  for (std::vector<Vec3>& row : surface.controls) row = clamped(row);
  return surface;
}

}  // namespace alphasolid::brep
