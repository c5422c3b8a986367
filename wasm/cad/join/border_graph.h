#pragma once

#include <set>

#include "brep/brep.h"
#include "cad/join/labelled_mesh.h"

namespace alphasolid::cad {

/// The mesh edges between two regions, from one corner to the next.
struct Border {
  bool is_closed() const { return corners[0] < 0; }

  std::array<int, 2> regions;  // On its left and right. The right is negative at an opening.
  std::array<int, 2> labels;
  std::array<int, 2> corners = {-1, -1};
  std::vector<std::array<VertexId, 2>> rungs = {};  // The edges that it crosses, from the left.
  std::vector<Vec3> points = {};                    // One on each.
};

/// A triangle in which borders end.
struct Corner {
  Vec3 home;
  SmallVector<int> borders = {};
  SmallVector<int> labels = {};  // Each once.
};

/// The topology of the faces, edges and vertices that a labelling stands for.
struct BorderGraph {
  /// Borders end where three regions meet, and in the `stops`.
  explicit BorderGraph(const LabelledMesh& plan, const std::set<FaceId>& stops = {});

  std::vector<Vertices> regions;
  std::vector<int> region_of;                  // For each vertex. Negative for the outside.
  std::vector<std::vector<brep::Loop>> loops;  // For each region. Their edges are borders.
  std::vector<Border> borders;
  std::vector<Corner> corners;
};

}  // namespace alphasolid::cad
