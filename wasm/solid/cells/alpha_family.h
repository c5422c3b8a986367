#pragma once

#include <array>
#include <vector>

#include "geometry/delaunay/triangulation.h"
#include "scan/clean.h"

namespace alphasolid {

/// All the alpha shapes and alpha-solids of a set of samples (Bernardini et al. 1997, sections 4.3
/// and 6.2). Each is named by the radius of its probe, which is the square root of alpha.
class AlphaFamily {
 public:
  explicit AlphaFamily(const Samples& samples);

  const Triangulation& triangulation() const { return cells_; }

  /// The triangles of the alpha shape that can be seen: all but those between two of its cells.
  Mesh shape(double radius) const;

  /// The alpha-solid of Definition 6.1. Its boundary need not be a manifold.
  Labels solid(double radius) const;

  /// The paper's binary search for the smallest radius whose alpha-solid is connected, holds every
  /// point and has a manifold boundary.
  double searched_radius() const;

  /// From this radius on, the alpha-solid is the convex hull.
  double largest_radius() const;

 private:
  Labels solid_at_alpha(double alpha) const;
  bool is_one_whole_body(const Labels& labels) const;

  Triangulation cells_;
  std::vector<std::array<double, 4>> face_alphas_;
};

}  // namespace alphasolid
