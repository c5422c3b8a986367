#pragma once

#include <span>

#include "geometry/mesh.h"

namespace alphasolid {

/// A coarse grid of the cells that hold points, for asking which side of a surface is outside.
class Openness {
 public:
  /// The points are in unit coordinates, and about `spacing` apart.
  Openness(std::span<const Vec3> points, double spacing);

  /// The share of the rays round `direction` that leave the scan, from just beyond `start`.
  double towards(const Vec3& start, const Vec3& direction) const;

 private:
  /// Negative outside the grid.
  int cell_at(const Vec3& point) const;
  bool escapes(Vec3 point, const Vec3& direction) const;

  Box box_;
  double cell_;
  Eigen::Array3i sizes_;
  Flags occupied_;
};

}  // namespace alphasolid
