#pragma once

#include <vector>

#include "geometry/half_edge/half_edge_mesh.h"
#include "scan/targets.h"

namespace alphasolid {

/// The search works on the surface after this many steps, with 16 small faces to a control face.
constexpr int kSearchLevels = 2;
constexpr int kSmallFaces = 16;

/// A target, and which of its control face's small faces is nearest to it.
struct Anchor {
  int target;
  int small_face;
};

/// A control mesh, whose faces know the targets that are nearest to the surface over them.
struct Cage {
  /// Closes the gaps among the mesh's indices, and anchors every target anew.
  /// Returns each target's distance from the surface after `levels` steps.
  std::vector<double> reanchor(int levels = kSearchLevels);
  void add_targets(const std::vector<Target>& more, double weight);

  HalfEdgeMesh mesh;
  std::vector<Target> targets;
  std::vector<double> weights;               // For each target.
  std::vector<std::vector<Anchor>> anchors;  // For each face.
};

HalfEdgeMesh without_gaps(const HalfEdgeMesh& mesh);

}  // namespace alphasolid
