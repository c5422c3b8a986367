#include "brep/edge_curve.h"

#include <algorithm>

#include "brep/uniform_spline.h"
#include "geometry/sparse_solve.h"

namespace alphasolid::brep {
namespace {

constexpr int kPointsPerSpan = 5;
constexpr int kMostSpans = 128;

/// Evenly spaced by length, with both ends.
std::vector<Vec3> resampled(const std::vector<Vec3>& path, int steps) {
  std::vector<double> lengths = {0};
  for (int k = 1; k < count(path); ++k)
    lengths.push_back(lengths.back() + (path[k] - path[k - 1]).norm());
  std::vector<Vec3> points = {path.front()};
  for (int step = 1, k = 1; step < steps; ++step) {
    const double length = lengths.back() * step / steps;
    while (lengths[k] < length) ++k;
    const double share = length > 0 ? (length - lengths[k - 1]) / (lengths[k] - lengths[k - 1]) : 0;
    points.emplace_back(path[k - 1] + share * (path[k] - path[k - 1]));
  }
  points.push_back(path.back());
  return points;
}

/// A uniform cubic spline through the ends of evenly spaced points, and near the rest.
class Curve {
 public:
  Curve(const std::vector<Vec3>& points, int spans)
      : spans_(spans), ends_{points.front(), points.back()} {
    constexpr double kEndWeight = 1e8;
    std::vector<SparseEntry> entries;
    Eigen::MatrixXd right = Eigen::MatrixXd::Zero(spans + 3, 3);
    const int last = count(points) - 1;
    for (int k = 0; k <= last; ++k) {
      const SplineBasis basis(1.0 * k / last, spans);
      const Vec4 weighted = (k == 0 || k == last ? kEndWeight : 1) * basis.values;
      right.middleRows<4>(basis.first) += weighted * points[k].transpose();
      for (int i = 0; i < 4; ++i)
        for (int j = 0; j <= i; ++j)
          entries.push_back({basis.first + i, basis.first + j, weighted[i] * basis.values[j]});
    }
    controls_ = solve_positive_definite(entries, right);
  }

  std::vector<Vec3> points(int steps) const {
    std::vector<Vec3> along = {ends_[0]};
    for (int k = 1; k < steps; ++k) {
      const SplineBasis basis(1.0 * k / steps, spans_);
      along.emplace_back(controls_.middleRows<4>(basis.first).transpose() * basis.values);
    }
    along.push_back(ends_[1]);
    return along;
  }

  SplineCurve geometry() const {
    std::vector<Vec3> controls;
    for (const auto& row : controls_.rowwise()) controls.emplace_back(row);
    controls = clamped(controls);
    controls.front() = ends_[0];
    controls.back() = ends_[1];
    return {controls};
  }

 private:
  int spans_;
  std::array<Vec3, 2> ends_;
  Eigen::MatrixXd controls_;
};

bool is_straight(const std::vector<Vec3>& path, std::span<const HeightField* const> faces,
                 double straightness) {
  const Vec3 direction = (path.back() - path.front()).normalized();
  const bool between_planes = faces.size() == 2 && faces[0]->is_plane() && faces[1]->is_plane();
  constexpr double kBetweenPlanes = 20;  // Their crease is a line, however the mesh wandered.
  constexpr double kSlender = 0.005;     // Of the length: a short arc is near its chord too.
  const double reach = between_planes
                           ? kBetweenPlanes * straightness
                           : std::min(straightness, kSlender * (path.back() - path.front()).norm());
  return std::all_of(path.begin(), path.end(), [&](const Vec3& point) {
    return (point - path.front()).cross(direction).norm() <= reach;
  });
}

}  // namespace

Vec3 settle(Vec3 point, std::span<const HeightField* const> faces) {
  // Each sweep moves far along directions that the faces determine, and hardly along others.
  constexpr double kDamping = 0.05;
  constexpr int kSweeps = 3, kRepeats = 4;
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    Mat3 stiffness = Mat3::Zero();
    Vec3 pull = Vec3::Zero();
    for (const HeightField* face : faces) {
      const auto [position, normal] = face->over(point);
      stiffness += normal * normal.transpose();
      pull += normal * normal.dot(position - point);
    }
    const Mat3 damped =
        (stiffness * stiffness + square(kDamping) * Mat3::Identity()).inverse() * stiffness;
    Vec3 move = Vec3::Zero();
    for (int repeat = 0; repeat < kRepeats; ++repeat) move += damped * (pull - stiffness * move);
    point += move;
  }
  return point;
}

EdgeCurve fit_edge(const std::vector<Vec3>& path, std::span<const HeightField* const> faces,
                   const CurveOptions& options) {
  if (options.sharp && is_straight(path, faces, options.straightness))
    return {Line{}, resampled({path.front(), path.back()}, kPointsPerSpan * count(path))};

  const int rough_spans = std::min(1 + (count(path) - 1) / options.smoothing, kMostSpans);
  const Curve rough(resampled(path, kPointsPerSpan * count(path)), rough_spans);
  for (int spans = rough_spans;; spans *= 2) {
    const int steps = kPointsPerSpan * std::max(spans, count(path) / 2);
    std::vector<Vec3> goals = rough.points(steps);
    // The ends lie on other faces too. What they miss these by fades out along the curve.
    const Vec3 first_miss = goals.front() - settle(goals.front(), faces),
               last_miss = goals.back() - settle(goals.back(), faces);
    for (int k = 1; k < steps; ++k) {
      const double t = 1.0 * k / steps;
      goals[k] =
          settle(goals[k], faces) + std::pow(1 - t, 4) * first_miss + std::pow(t, 4) * last_miss;
    }
    const Curve curve(goals, spans);
    std::vector<Vec3> points = curve.points(steps);
    const auto is_close = [&](const Vec3& a, const Vec3& b) {
      return (a - b).norm() <= options.accuracy;
    };
    if (2 * spans > kMostSpans || std::equal(points.begin(), points.end(), goals.begin(), is_close))
      return {curve.geometry(), std::move(points)};
  }
}

}  // namespace alphasolid::brep
