#pragma once

#include "brep/curve.h"
#include "cad/join/border_graph.h"
#include "cad/join/meeting.h"

namespace alphasolid::cad {

struct FittedEdge {
  decltype(brep::Edge::curve) curve;
  bool sharp = true;
  Vec3 start = Vec3::Zero();
  brep::Path normal =
      {};  // Along a smooth edge of a spline face: the one that both faces should have.
};

/// The edge's two vertices. None for a closed border.
using Ends = std::optional<std::array<Vec3, 2>>;

/// Where two primitives meet along a border: a line, a circle or an ellipse if it is one, and
/// otherwise a spline. Nothing, if they do not meet to within `gap` all along it.
std::optional<FittedEdge> exact_edge(const Meeting& meeting, const Border& border, const Ends& ends,
                                     double spacing, double gap);

/// A fair curve along the border of a chart or an opening. It lies on the primitive beside it, if
/// there is one.
FittedEdge free_edge(const LabelledMesh& plan, const Border& border,
                     const std::array<Vec3, 2>& ends);

}  // namespace alphasolid::cad
