#pragma once

#include <array>
#include <vector>

#include "geometry/delaunay/triangulation.h"

namespace alphasolid {

/// Labelling the cells, as a cut through the dual graph. Integers keep the answer exact.
struct CutCosts {
  /// For each cell: what it costs to leave it outside or, if negative, to take it inside.
  std::vector<int> inward;
  /// For each face of each cell: what it costs to have the cell inside and its neighbour outside.
  std::vector<std::array<int, 4>> faces;
};

/// The labels of least cost. Faces on the convex hull cost nothing.
Labels minimum_cut(const Triangulation& cells, CutCosts costs);

}  // namespace alphasolid
