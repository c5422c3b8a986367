#include "io/sensor.h"

#include <algorithm>
#include <numeric>

#include "geometry/numerics/statistics.h"

namespace alphasolid {
namespace {

/// Rounding, and the poles of a panorama, fold a few cells even as seen from the true place.
constexpr double kMostFolded = 0.05;
/// The sine of the angle at which a sensor meets the median cell is far above this.
constexpr double kLeastIncidence = 0.1;

}  // namespace

bool sees_grid(const Vec3& place, std::span<const Vec3> points, const Grid& grid) {
  std::vector<int> by_cell(points.size());
  std::iota(by_cell.begin(), by_cell.end(), 0);
  std::sort(by_cell.begin(), by_cell.end(),
            [&](int a, int b) { return grid.cells[a] < grid.cells[b]; });
  // A cursor that only moves forward finds each point's neighbour without a table of all cells.
  const auto advance = [&](int& cursor, std::int64_t cell) {
    while (cursor < count(by_cell) && grid.cells[by_cell[cursor]] < cell) ++cursor;
    return cursor < count(by_cell) && grid.cells[by_cell[cursor]] == cell;
  };
  std::vector<double> incidences;
  int right = 0, below = 0, facing = 0;
  for (const int point : by_cell) {
    const std::int64_t cell = grid.cells[point];
    if ((cell + 1) % grid.width == 0 || !advance(right, cell + 1) ||
        !advance(below, cell + grid.width))
      continue;
    const Vec3 normal = area_normal(points[point], points[by_cell[right]], points[by_cell[below]]);
    const double incidence = normal.normalized().dot((place - points[point]).normalized());
    facing += incidence > 0 ? 1 : 0;
    incidences.push_back(std::abs(incidence));
  }
  const int cells = count(incidences);
  return cells > 0 && std::min(facing, cells - facing) <= kMostFolded * cells &&
         median(std::move(incidences)) > kLeastIncidence;
}

}  // namespace alphasolid
