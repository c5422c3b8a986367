#include "scan/sampling/contours.h"

#include <Eigen/Eigenvalues>
#include <algorithm>

#include "geometry/numerics/statistics.h"

namespace alphasolid {
namespace {

constexpr int kFewestContours = 3, kFewestOnContour = 12, kMostOnContour = 2000;
constexpr int kStepProbes = 4000;
constexpr double kInPlane = 0.4;  // The sine of a step's angle to its plane.
/// A rise of this many times the usual ones leads to the next plane.
constexpr double kJump = 8;
constexpr double kLeastGap = 1.2;  // In steps.
/// Of a contour's length. A longer step leads to another contour, or back along an open one.
constexpr double kLongestContourStep = 0.1;
constexpr int kTurnSides = 48;

/// The direction that consecutive points do not move in.
Vec3 axis_of(const std::vector<Vec3>& steps) {
  Vec3 axis = Vec3::Zero();
  for (int fit = 0; fit < 3; ++fit) {
    Mat3 moments = Mat3::Zero();
    for (const Vec3& step : steps)
      if (std::abs(axis.dot(step)) <= kInPlane * step.norm()) moments += step * step.transpose();
    Eigen::SelfAdjointEigenSolver<Mat3> solver;
    axis = solver.computeDirect(moments).eigenvectors().col(0);
  }
  return axis;
}

/// Makes it run anticlockwise. False if it is not one closed curve.
bool settle(std::vector<Vec3>& contour, const Vec3& axis) {
  contour.erase(std::unique(contour.begin(), contour.end()), contour.end());
  if (contour.back() == contour.front()) contour.pop_back();
  if (count(contour) < kFewestOnContour || count(contour) > kMostOnContour) return false;
  const int n = count(contour);
  double length = 0, longest = 0, area = 0, turn = 0;
  for (int i = 0; i < n; ++i) {
    const Vec3 &a = contour[i], &b = contour[(i + 1) % n];
    length += (b - a).norm();
    longest = std::max(longest, (b - a).norm());
    area += axis.dot(area_normal(contour[0], a, b));
  }
  // On a coarser polygon, since noise puts little loops in a dense one.
  const int sides = std::min(n, kTurnSides);
  const auto side = [&](int k) -> Vec3 {
    return contour[(k + 1) * n / sides % n] - contour[k * n / sides % n];
  };
  for (int k = 0; k < sides; ++k)
    turn += std::atan2(axis.dot(side(k).cross(side(k + 1))), side(k).dot(side(k + 1)));
  if (area < 0) std::reverse(contour.begin(), contour.end());
  // Two contours turn twice. A blade's edge may count as a half turn the wrong way.
  return longest < kLongestContourStep * length && std::abs(turn) < 3 * kPi;
}

}  // namespace

std::optional<ContourStack> find_contours(std::span<const Vec3> points) {
  if (count(points) < kFewestContours * kFewestOnContour) return std::nullopt;
  std::vector<Vec3> steps;
  std::vector<double> lengths, rises;
  for (int i = 1; i < count(points); i += 1 + count(points) / kStepProbes)
    lengths.push_back(steps.emplace_back(points[i] - points[i - 1]).norm());
  ContourStack stack{.step = median(lengths)};
  std::erase_if(steps, [&](const Vec3& step) { return step.norm() > kLeastGap * stack.step; });
  stack.axis = axis_of(steps);
  for (const Vec3& step : steps) rises.push_back(std::abs(stack.axis.dot(step)));
  const double jump = std::max(kJump * median(rises), kLeastGap * stack.step);

  for (int begin = 0, end = 0; begin < count(points); begin = end) {
    while (end < count(points) && std::abs(stack.axis.dot(points[end] - points[begin])) <= jump)
      ++end;
    if (!settle(stack.contours.emplace_back(points.begin() + begin, points.begin() + end),
                stack.axis))
      return std::nullopt;
  }
  const auto height = [&](const std::vector<Vec3>& contour) { return stack.axis.dot(contour[0]); };
  std::sort(stack.contours.begin(), stack.contours.end(),
            [&](const auto& a, const auto& b) { return height(a) < height(b); });
  for (int k = 1; k < count(stack.contours); ++k)
    if (height(stack.contours[k]) - height(stack.contours[k - 1]) <= jump) return std::nullopt;
  if (count(stack.contours) < kFewestContours) return std::nullopt;
  return stack;
}

}  // namespace alphasolid
