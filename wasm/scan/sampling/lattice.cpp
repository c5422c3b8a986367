#include "scan/sampling/lattice.h"

#include <Eigen/LU>
#include <algorithm>

namespace alphasolid {
namespace {

constexpr int kFewestNodes = 27;
/// Enough to reach the next slice, where slices are twelve pixels apart.
constexpr int kNearPoints = 1000;
/// The sine of the least angle between a step and the steps before it.
constexpr double kIndependent = 0.3;
constexpr double kOffNode = 0.1;    // In steps: what printing with few digits may leave.
constexpr double kMostNodes = 1e6;  // Along an axis.

/// From `centre` to the points that are nearest to it, shortest first.
std::vector<Vec3> offsets_near(std::span<const Vec3> points, const Vec3& centre) {
  std::vector<std::pair<double, int>> nearest;
  for (int i = 0; i < count(points); ++i) {
    const double squared = (points[i] - centre).squaredNorm();
    if (count(nearest) == kNearPoints && squared >= nearest.front().first) continue;
    if (count(nearest) == kNearPoints) {
      std::pop_heap(nearest.begin(), nearest.end());
      nearest.pop_back();
    }
    nearest.emplace_back(squared, i);
    std::push_heap(nearest.begin(), nearest.end());
  }
  std::sort_heap(nearest.begin(), nearest.end());
  std::vector<Vec3> offsets;
  for (const auto& [squared, i] : nearest)
    if (squared > 0) offsets.emplace_back(points[i] - centre);
  return offsets;
}

std::optional<Mat3> shortest_steps(const std::vector<Vec3>& offsets) {
  Mat3 steps, spanned = Mat3::Zero();
  int found = 0;
  for (const Vec3& offset : offsets) {
    const Vec3 across = offset - spanned * offset;
    if (across.norm() < kIndependent * offset.norm()) continue;
    spanned += across * across.transpose() / across.squaredNorm();
    steps.col(found++) = offset;
    if (found == 3) return steps;
  }
  return std::nullopt;
}

bool is_node(const Vec3& at) {
  return (at.array() - at.array().round()).abs().maxCoeff() < kOffNode;
}

}  // namespace

std::optional<Lattice> find_lattice(std::span<const Vec3> points) {
  if (count(points) < kFewestNodes) return std::nullopt;
  const Vec3& origin = points[points.size() / 2];
  const std::vector<Vec3> offsets = offsets_near(points, origin);
  std::optional<Mat3> steps = shortest_steps(offsets);
  if (!steps) return std::nullopt;
  for (const Vec3& offset : std::span(offsets).first(std::min(count(offsets), kFewestNodes)))
    if (!is_node(steps->inverse() * offset)) return std::nullopt;

  // A step's rounding error adds up with distance, so the steps are fitted to ever more points.
  for (double reach = 4;; reach *= 4) {
    const Mat3 to_node = steps->inverse();
    Mat3 moments = Mat3::Identity(), products = *steps;
    bool beyond = false;
    for (const Vec3& point : points) {
      const Vec3 node = (to_node * (point - origin)).array().round();
      if (node.cwiseAbs().maxCoeff() > reach) {
        beyond = true;
        continue;
      }
      moments += node * node.transpose();
      products += (point - origin) * node.transpose();
    }
    steps = products * moments.inverse();
    if (!beyond) break;
    if (reach > kMostNodes) return std::nullopt;
  }

  Lattice lattice{origin, *steps};
  const Mat3 to_node = steps->inverse();
  for (const Vec3& point : points) {
    const Vec3 at = to_node * (point - origin);
    if (!is_node(at)) return std::nullopt;
    lattice.nodes.emplace_back(at.array().round().cast<int>());
  }
  return lattice;
}

}  // namespace alphasolid
