#pragma once

#include "cad/join/border_graph.h"

/// Equal cylinders whose axes meet touch each other at two saddles, where their edges cross.
namespace alphasolid::cad {

struct Saddle {
  Vec3 point;
  int rung;  // The border's nearest.
};

/// Those that are clear of the border's ends.
std::vector<Saddle> saddles_along(const Border& border, const Primitive& a, const Primitive& b,
                                  double gap);

/// A cylinder that passes right through another is two faces, which touch at the saddles. The mesh
/// may join them by a neck, so this gives them two labels.
void part_at_saddles(LabelledMesh& plan, double gap);

}  // namespace alphasolid::cad
