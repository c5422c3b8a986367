#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "geometry/vec.h"

namespace alphasolid {

/// Vertex indices, anticlockwise as seen from outside.
using Triangle = std::array<int, 3>;
using Edge = std::array<int, 2>;
/// A yes or no for each item. Unlike std::vector<bool>, threads may write to it side by side.
using Flags = std::vector<std::uint8_t>;

struct Mesh {
  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;

  std::array<Vec3, 3> corners(int triangle) const {
    const auto& [a, b, c] = triangles[triangle];
    return {vertices[a], vertices[b], vertices[c]};
  }

  /// As long as twice the triangle's area.
  Vec3 area_normal(int triangle) const {
    const auto& [a, b, c] = triangles[triangle];
    return alphasolid::area_normal(vertices[a], vertices[b], vertices[c]);
  }
};

}  // namespace alphasolid
