#include "geometry/rungs.h"

#include <algorithm>
#include <limits>

namespace alphasolid {
namespace {

Vec3 centre_of(const Contour& contour) {
  Box box;
  for (const Vec3& point : contour) box.extend(point);
  return box.center();
}

}  // namespace

Vec3 tangent_at(const Contour& contour, int i) {
  const int n = count(contour);
  return (contour[(i + 1) % n] - contour[(i + n - 1) % n]).normalized();
}

std::vector<Edge> rungs_between(const Contour& lower, const Contour& upper) {
  const int n = count(lower), m = count(upper);
  const Vec3 shift = centre_of(upper) - centre_of(lower);
  const auto cost = [&](int i, int j) {
    return (upper[j % m] - lower[i % n] - shift).squaredNorm();
  };
  // The far side of a thin part may be nearer than the own side, but it runs the other way.
  Edge start = {0, 0};
  double least = kInfinity;
  for (int i = 0; i < n; i += 1 + n / 16) {
    for (int j = 0; j < m; ++j) {
      if (cost(i, j) >= least || tangent_at(lower, i).dot(tangent_at(upper, j)) < 0.5) continue;
      least = cost(i, j);
      start = {i, j};
    }
  }

  Eigen::ArrayXXd totals(n + 1, m + 1);
  const auto best_before = [&](int i, int j) -> Edge {
    if (i == 0 || j == 0) return {std::max(i - 1, 0), std::max(j - 1, 0)};
    const Edge single = totals(i - 1, j) < totals(i, j - 1) ? Edge{i - 1, j} : Edge{i, j - 1};
    return totals(i - 1, j - 1) <= totals(single[0], single[1]) ? Edge{i - 1, j - 1} : single;
  };
  totals(0, 0) = 0;
  for (int j = 0; j <= m; ++j) {
    for (int i = 0; i <= n; ++i) {
      const auto [a, b] = best_before(i, j);
      totals(i, j) = totals(a, b) + cost(start[0] + i, start[1] + j);
    }
  }
  std::vector<Edge> rungs;
  for (Edge at = {n, m}; at != Edge{0, 0}; at = best_before(at[0], at[1]))
    rungs.push_back({(start[0] + at[0]) % n, (start[1] + at[1]) % m});
  std::reverse(rungs.begin(), rungs.end());
  return rungs;
}

}  // namespace alphasolid
