#include "tour/zero_set.h"

#include <algorithm>

namespace alphasolid {
namespace {

constexpr int kSteps = 28;  // Along each edge of the cell.

using Node = Eigen::Vector3i;  // In the cell if kSteps >= x >= y >= z >= 0.

bool is_in_cell(const Node& node) { return node.x() >= node.y() && node.y() >= node.z(); }

Vec4 coordinates_of(const Node& node) {
  return Vec4(kSteps - node.x(), node.x() - node.y(), node.y() - node.z(), node.z()) / kSteps;
}

void add_sheet_triangle(const HullCell& cell, std::array<Vec4, 3> corners, Tessellation& sheets) {
  const auto point = [&](int k) {
    Vec3 sum = Vec3::Zero();
    for (int j = 0; j < 4; ++j) sum += corners[k][j] * cell.corners[j];
    return sum;
  };
  const auto normal = [&](int k) -> Vec3f {
    return cell.coordinates.gradient(cell.cubic.tangent(corners[k])).normalized().cast<float>();
  };
  if (area_normal(point(0), point(1), point(2)).cast<float>().dot(normal(0)) < 0)
    std::swap(corners[1], corners[2]);
  const int first = count(sheets.mesh.vertices);
  sheets.mesh.vertices.insert(sheets.mesh.vertices.end(), {point(0), point(1), point(2)});
  sheets.mesh.triangles.push_back({first, first + 1, first + 2});
  sheets.normals.push_back({normal(0), normal(1), normal(2)});
}

void march_through(const HullCell& cell, std::array<Vec4, 4> corners, Tessellation& sheets) {
  const auto is_positive = [&](const Vec4& corner) { return cell.cubic.value(corner) > 0; };
  const auto positive =
      std::stable_partition(corners.begin(), corners.end(), is_positive) - corners.begin();
  std::vector<Vec4> zeros;
  for (int a = 0; a < positive; ++a) {
    for (auto b = positive; b < 4; ++b) {
      const double high = cell.cubic.value(corners[a]), low = cell.cubic.value(corners[b]);
      zeros.emplace_back(corners[a] + high / (high - low) * (corners[b] - corners[a]));
    }
  }
  for (int k = 2; k < count(zeros); ++k)
    add_sheet_triangle(cell, {zeros[k - 2], zeros[k - 1], zeros[k]}, sheets);
}

}  // namespace

Tessellation zero_set(const HullCell& cell) {
  Tessellation sheets;
  for (int cube = 0; cube < kSteps * kSteps * kSteps; ++cube) {
    // Each order of the axes is a path across the cube, and one of its six tetrahedra.
    std::array axes = {0, 1, 2};
    do {
      std::array<Node, 4> path = {
          Node(cube / kSteps / kSteps, cube / kSteps % kSteps, cube % kSteps)};
      for (int k = 0; k < 3; ++k) path[k + 1] = path[k] + Node::Unit(axes[k]);
      if (!std::all_of(path.begin(), path.end(), is_in_cell)) continue;
      std::array<Vec4, 4> corners;
      std::transform(path.begin(), path.end(), corners.begin(), coordinates_of);
      march_through(cell, corners, sheets);
    } while (std::next_permutation(axes.begin(), axes.end()));
  }
  return sheets;
}

}  // namespace alphasolid
