#include "scan/sampling/loft.h"

#include <algorithm>

#include "geometry/parallel.h"
#include "geometry/rungs.h"

namespace alphasolid {
namespace {

constexpr int kFewestRows = 3, kMostRows = 12;  // Between two contours.

/// The step to take from a contour's point for a unit rise. It is level with the contour's own
/// normal where the bands below and above lean opposite ways, so that no ridge is overshot.
Vec3 lean_between(const Vec3& below, const Vec3& above, const Vec3& outward, const Vec3& axis) {
  const double a = outward.dot(below), b = outward.dot(above);
  return axis + (a * b > 0 ? 2 * a * b / (a + b) : 0) * outward;
}

}  // namespace

Scan loft(const ContourStack& stack) {
  const std::vector<Contour>& contours = stack.contours;
  std::vector<std::vector<Edge>> bands(contours.size() - 1);
  parallel_for(
      count(bands), [&](int k) { bands[k] = rungs_between(contours[k], contours[k + 1]); }, 1);

  // For each point, the slope of a rung that ends there and of one that starts there.
  std::vector<std::vector<std::array<Vec3, 2>>> slopes;
  slopes.reserve(contours.size());
  for (const Contour& contour : contours) slopes.emplace_back(contour.size());
  for (int k = 0; k < count(bands); ++k) {
    for (const auto& [i, j] : bands[k]) {
      const Vec3 rung = contours[k + 1][j] - contours[k][i], slope = rung / stack.axis.dot(rung);
      slopes[k][i][1] = slopes[k + 1][j][0] = slope;
      if (k == 0) slopes[k][i][0] = slope;
      if (k == count(bands) - 1) slopes[k + 1][j][1] = slope;
    }
  }

  Scan surface;
  for (int k = 0; k < count(bands); ++k) {
    const double gap = stack.axis.dot(contours[k + 1][0] - contours[k][0]);
    const int rows =
        std::clamp(static_cast<int>(std::lround(gap / stack.step)), kFewestRows, kMostRows);
    for (const auto& [i, j] : bands[k]) {
      const Vec3 &from = contours[k][i], rung = contours[k + 1][j] - from;
      const Vec3 first = tangent_at(contours[k], i), last = tangent_at(contours[k + 1], j);
      // Only the bend across the surface is kept, since the rungs wander along it.
      const auto bend = [&](const std::array<Vec3, 2>& slope, const Vec3& tangent) -> Vec3 {
        const Vec3 outward = tangent.cross(stack.axis);
        return outward.dot(gap * lean_between(slope[0], slope[1], outward, stack.axis) - rung) *
               outward;
      };
      const Vec3 leaving = bend(slopes[k][i], first), arriving = bend(slopes[k + 1][j], last);
      for (int row = 0; row < rows + (k == count(bands) - 1 ? 1 : 0); ++row) {
        const double t = static_cast<double>(row) / rows;
        surface.points.emplace_back(from + t * rung +
                                    t * (1 - t) * ((1 - t) * leaving - t * arriving));
        surface.normals.emplace_back(
            ((1 - t) * first + t * last).cross(rung).normalized().cast<float>());
      }
    }
  }
  return surface;
}

}  // namespace alphasolid
