#pragma once

#include <optional>
#include <span>
#include <vector>

#include "geometry/vec.h"

namespace alphasolid {

/// Points that all lie on one three-dimensional grid, which may be oblique and have unequal steps.
struct Lattice {
  Vec3 origin;
  Mat3 steps;                         // Columns.
  std::vector<Eigen::Array3i> nodes;  // For each point.

  Vec3 place(const Vec3& node) const { return origin + steps * node; }
};

std::optional<Lattice> find_lattice(std::span<const Vec3> points);

}  // namespace alphasolid
