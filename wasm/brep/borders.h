#pragma once

#include <vector>

#include "brep/charts.h"

namespace alphasolid::brep {

/// A run of mesh edges between two charts, which will be one edge.
struct Border {
  std::vector<VertexId> path;  // Its ends differ.
  std::array<int, 2> charts;   // On its left and right. The right is negative on a boundary.
  bool sharp;
};

struct Borders {
  std::vector<Border> borders;
  std::vector<std::vector<Loop>> loops;  // For each chart. Their edges are indices of borders.
};

/// Borders end where three charts meet, where a crease ends, and at its corners.
Borders trace_borders(const Atlas& atlas);

}  // namespace alphasolid::brep
