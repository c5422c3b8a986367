#pragma once

#include <vector>

#include "brep/fit/atlas.h"

namespace alphasolid::brep {

/// A tessellation follows a smooth crease in far smaller turns.
constexpr double kCornerTurn = radians(35);

/// A run of mesh edges between two charts, which will be one edge.
struct Border {
  std::vector<VertexId> path;  // Its ends differ.
  std::array<int, 2> charts;   // On its left and right. The right is negative on a boundary.
  bool sharp;
  FaceId middle;  // A triangle beside the middle of the path.
};

struct Borders {
  std::vector<Border> borders;
  std::vector<std::vector<Loop>> loops;  // For each chart. Their edges are indices of borders.
};

/// Borders end where three charts meet, where a crease ends, and at its corners.
Borders trace_borders(const Atlas& atlas);

/// Drops borders that are far shorter than those that they meet, whose paths are then drawn on to
/// one common end. Leaves alone the corners of creases, and the borders of tangled charts.
void drop_short_borders(const Atlas& atlas, Borders& borders);

}  // namespace alphasolid::brep
