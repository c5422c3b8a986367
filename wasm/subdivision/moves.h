#pragma once

#include <optional>

#include "geometry/search/triangle_tree.h"
#include "subdivision/pins.h"
#include "subdivision/region_fit.h"

namespace alphasolid {

/// An edit to the control mesh, with the vertices around it fitted again.
struct Move {
  MeshEdit edit;
  std::vector<int> free;
  Eigen::VectorXd displacements;
  std::vector<FaceId> kept;
  std::vector<Anchor> anchors;
  double cost = 0;  // The change in E_dist + c_sharp e.
};

struct MoveRules {
  double sharp_price = 0;  // c_sharp.
  bool keep_allowances = false;
  /// The surface stays within `reach` of this, also where there are no targets.
  const TriangleTree* outline = nullptr;
  double reach = 0;
  Pins pins = {};
};

/// Fits the edit, unless it is unsound or costs more than `budget`.
std::optional<Move> try_move(const Cage& cage, MeshEdit edit, double budget,
                             const MoveRules& rules);

/// A quick guess at what try_move would find the cost to be.
double estimate_cost(const Cage& cage, const MeshEdit& edit, const MoveRules& rules);

void apply_move(Cage& cage, const Move& move);

}  // namespace alphasolid
