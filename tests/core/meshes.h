#pragma once

#include "geometry/mesh.h"

namespace alphasolid {

/// The scanner's cube.
inline Mesh cube_mesh() {
  Mesh mesh;
  for (const double z : {-0.5, 0.5})
    for (const double y : {-0.5, 0.5})
      for (const double x : {-0.5, 0.5}) mesh.vertices.emplace_back(x, y, z);
  mesh.triangles = {{0, 2, 3}, {0, 3, 1}, {4, 5, 7}, {4, 7, 6}, {0, 1, 5}, {0, 5, 4},
                    {2, 6, 7}, {2, 7, 3}, {0, 4, 6}, {0, 6, 2}, {1, 3, 7}, {1, 7, 5}};
  return mesh;
}

/// The scanner's torus, on a grid of `steps` by `steps` vertices.
inline Mesh torus_mesh(int steps) {
  Mesh mesh;
  const auto at = [&](int i, int j) { return i % steps * steps + j % steps; };
  for (int i = 0; i < steps; ++i) {
    for (int j = 0; j < steps; ++j) {
      const double round_axis = 2 * kPi * i / steps, round_tube = 2 * kPi * j / steps;
      const double radius = 0.6 + 0.25 * std::cos(round_tube);
      mesh.vertices.emplace_back(radius * std::cos(round_axis), radius * std::sin(round_axis),
                                 0.25 * std::sin(round_tube));
      mesh.triangles.push_back({at(i, j), at(i + 1, j), at(i + 1, j + 1)});
      mesh.triangles.push_back({at(i, j), at(i + 1, j + 1), at(i, j + 1)});
    }
  }
  return mesh;
}

}  // namespace alphasolid
