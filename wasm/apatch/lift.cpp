// Finding the surface inside the hull.

#include <algorithm>

#include "apatch/hull.h"

namespace alphasolid {
namespace {

/// Starts each line just inside its face, clear of the edges where many cells meet.
constexpr double kInset = 1e-7;
/// Over a flat face the surface is the base itself, and the sign there is only rounding.
constexpr double kOnBase = 1e-15;
constexpr int kMostMarchedCells = 24;
constexpr int kMostRootSteps = 50;
constexpr double kConverged = 1e-12;  // As a share of the way through the cell.

/// Newton's method, kept inside the bracket. The cubic is below zero at `start`, once multiplied by
/// `side`, and not at `start + step`. Returns the share of the step and the cubic's tangent there.
std::pair<double, Vec4> solve_between(const Cubic& cubic, const Vec4& start, const Vec4& step,
                                      double side) {
  double low = 0, high = 1, t = 0;
  for (int i = 0;; ++i) {
    const Vec4 at = start + t * step;
    const Vec4 tangent = cubic.tangent(at);
    const double value = tangent.dot(at);
    (side * value < 0 ? low : high) = t;
    const double newton = t - value / (3 * tangent.dot(step));
    if (std::abs(newton - t) < kConverged || high - low < kConverged || i == kMostRootSteps)
      return {t, tangent};
    t = newton > low && newton < high ? newton : (low + high) / 2;
  }
}

}  // namespace

Vec3 SimplicialHull::direction_at(FaceId face, const Vec3& weights) const {
  Vec3 sum = Vec3::Zero();
  for (int k = 0; k < 3; ++k) sum += std::max(weights[k], 0.0) * directions_[side_of(face, k)];
  return sum.normalized();
}

std::optional<PatchPoint> SimplicialHull::lift(FaceId face, Vec3 weights) const {
  const FaceFrame& base = frame(face);
  weights += kInset * (base.incentre_weights - weights);
  const int k = base.wedge_at(weights);
  int wedge = side_of(face, k);
  if (weights[(k + 2) % 3] < 0) {
    wedge = partners_[wedge];
    if (!is_skirt(wedge)) return std::nullopt;
  }
  const Vec3 origin = point_at(base.corners, weights);
  const HullCell& above = cells_[4 * wedge];
  const Vec4 at = above.coordinates.of_point(origin);
  if (at.minCoeff() < -kInset) return std::nullopt;
  const Vec4 tangent = above.cubic.tangent(at);
  if (std::abs(tangent.dot(at)) < kOnBase)
    return PatchPoint{origin, above.coordinates.gradient(tangent).normalized(), 4 * wedge};
  const Vec3 up = direction_at(face, weights);
  return tangent.dot(at) < 0 ? march(4 * wedge, origin, up) : march(4 * wedge + 2, origin, -up);
}

std::optional<PatchPoint> SimplicialHull::march(int cell, Vec3 origin,
                                                const Vec3& direction) const {
  const double side = side_of_cell(cell);
  for (int visited = 0; cell >= 0 && side_of_cell(cell) == side && visited < kMostMarchedCells;
       ++visited) {
    const auto& [corners, coordinates, cubic] = cells_[cell];
    const Vec4 start = coordinates.of_point(origin), rate = coordinates.of_direction(direction);
    int exit = -1;
    double length = kInfinity;
    for (int k = 0; k < 4; ++k)
      if (rate[k] < 0 && -start[k] / rate[k] < length)
        length = std::max(-start[k] / rate[k], 0.0), exit = k;
    if (exit < 0) break;
    if (side * cubic.value(start + length * rate) >= 0) {
      const auto [share, tangent] = solve_between(cubic, start, length * rate, side);
      return PatchPoint{origin + share * length * direction,
                        coordinates.gradient(tangent).normalized(), cell};
    }
    origin += length * direction;
    cell = neighbour(cell, exit);
  }
  return std::nullopt;
}

}  // namespace alphasolid
