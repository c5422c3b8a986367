#pragma once

#include "cad/join/border_graph.h"
#include "cad/join/meeting.h"

namespace alphasolid::cad {

/// For each border: whether it lies between two primitives that touch, to within `gap`.
Flags tangent_borders(const LabelledMesh& plan, const BorderGraph& graph, double gap);

/// Of the primitives at these corners.
Junction junction_at(std::span<const int> corners, const LabelledMesh& plan,
                     const BorderGraph& graph, const Flags& tangent);

/// Whether a border is short enough to be a vertex of four faces, which a mesh can only show as
/// two corners.
bool may_be_a_point(const Border& border, double spacing);

struct PlacedVertices {
  std::vector<Vec3> points;
  std::vector<int> of_corner;
  Flags collapsed;            // For each border: whether it has shrunk into a vertex.
  std::vector<int> unplaced;  // Corners whose faces have no point in common nearby.
};

/// Puts each corner where its faces meet to within `gap`, and merges those that belong together.
PlacedVertices place_vertices(const LabelledMesh& plan, const BorderGraph& graph,
                              const Flags& tangent, double gap);

}  // namespace alphasolid::cad
