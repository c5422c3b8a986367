#include "geometry/points/subsample.h"

#include <algorithm>
#include <bit>

#include "geometry/numerics/random.h"
#include "geometry/numerics/statistics.h"
#include "geometry/search/point_hash.h"

namespace alphasolid {

std::vector<Vec3> at_most(std::span<const Vec3> points, int most) {
  if (count(points) <= most) return {points.begin(), points.end()};
  Random random(1);
  const double run = static_cast<double>(points.size()) / most;
  std::vector<Vec3> chosen(most);
  for (int k = 0; k < most; ++k) {
    const auto first = static_cast<int>(k * run);
    chosen[k] = points[first + random.below(static_cast<int>((k + 1) * run) - first)];
  }
  return chosen;
}

std::vector<int> one_per_cell(std::span<const Vec3> points, double side) {
  std::vector<std::uint64_t> seen(std::bit_ceil(2 * points.size() + 1));  // Open addressing.
  std::vector<int> chosen;
  for (int i = 0; i < count(points); ++i) {
    const std::uint64_t cell = hash_of(((points[i] - points[0]) / side).array().floor()) | 1;
    std::size_t slot = cell >> 1 & (seen.size() - 1);
    while (seen[slot] != 0 && seen[slot] != cell) slot = (slot + 1) & (seen.size() - 1);
    if (seen[slot] == 0) chosen.push_back(i);
    seen[slot] = cell;
  }
  return chosen;
}

double side_for(std::span<const Vec3> points, int cells) {
  constexpr int kRounds = 4;
  std::vector<double> distances;
  for (const Vec3& point : points) distances.push_back((point - points[points.size() / 2]).norm());
  double side = quantile(std::move(distances), 0.75) / std::sqrt(cells);
  for (int round = 0; round < kRounds && side > 0; ++round)
    side *= std::sqrt(static_cast<double>(one_per_cell(points, side).size()) / cells);
  return side;
}

}  // namespace alphasolid
