#include "apatch/face_grid.h"

#include <algorithm>

namespace alphasolid {

FaceGrid::FaceGrid(const std::array<int, 3>& segments, int inner_segments) {
  const int around = segments[0] + segments[1] + segments[2];
  if (around == 3 && inner_segments == 1) {
    triangles = {{0, 1, 2}};
    return;
  }
  if (inner_segments == 2 && segments == std::array{2, 2, 2}) {
    triangles = {{0, 1, 5}, {1, 2, 3}, {3, 4, 5}, {1, 3, 5}};
    return;
  }

  // The inner nodes form a triangle of `m` segments a side, with i steps to corner 1, j to
  // corner 2.
  const int n = std::max(inner_segments, 3), m = n - 3;
  const auto node = [&](int i, int j) { return around + j * (2 * m + 3 - j) / 2 + i; };
  for (int j = 0; j <= m; ++j) {
    for (int i = 0; i + j <= m; ++i) {
      inner_weights.emplace_back(Vec3(m - i - j + 1, i + 1, j + 1) / n);
      if (i + j < m) triangles.push_back({node(i, j), node(i + 1, j), node(i, j + 1)});
      if (i + j < m - 1) triangles.push_back({node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)});
    }
  }

  for (int k = 0, first = 0; k < 3; first += segments[k++]) {
    const auto outer = [&](int i) { return (first + i) % around; };
    const auto inner = [&](int i) {
      return k == 0 ? node(i, 0) : k == 1 ? node(m - i, i) : node(0, m - i);
    };
    for (int a = 0, b = 0; a < segments[k] || b < m;) {
      // Whichever row's next segment has its middle earlier along the side goes first.
      if (b == m || (a < segments[k] && (a + 0.5) / segments[k] < (b + 2.0) / n)) {
        triangles.push_back({outer(a), outer(a + 1), inner(b)});
        ++a;
      } else {
        triangles.push_back({outer(a), inner(b + 1), inner(b)});
        ++b;
      }
    }
  }
}

}  // namespace alphasolid
